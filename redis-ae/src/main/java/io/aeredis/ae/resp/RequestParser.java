package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.List;

/**
 * Finds the requests in one connection's input, multibulk or inline.
 *
 * <p>A request may arrive in any number of pieces. The parser remembers only how far it has checked an unfinished one,
 * and records the arguments in a second pass once all of it is there. So the work is linear, and a declared count or
 * length reserves nothing.
 */
final class RequestParser {
    static final int INCOMPLETE = -1;

    private static final int MAX_LINE = 64 * 1024;
    private static final int MAX_DIGITS = 18;
    private static final int MAX_RESTRICTED_ARGUMENTS = 10;
    private static final int MAX_RESTRICTED_LENGTH = 16 * 1024;
    private static final long NOT_A_NUMBER = Long.MIN_VALUE;

    /** Bytes of the unfinished request that need no second look. */
    private int checked;
    /** Arguments of the unfinished request that lie beyond {@link #checked}. */
    private long argumentsLeft;
    /** The least size that the unfinished request is known to have. */
    private long knownSize;
    /** The number on the line that {@link #readLengthLine} passed last. */
    private long number;

    /** The bytes of the unfinished request before the argument whose content has yet to arrive, or 0. */
    private int awaitedOffset;

    private boolean restricted;

    void setRestricted(boolean restricted) {
        this.restricted = restricted;
    }

    int awaitedOffset() {
        return awaitedOffset;
    }

    long knownSize() {
        return knownSize;
    }

    void reset() {
        checked = 0;
        knownSize = 0;
        awaitedOffset = 0;
    }

    /** Adds the request at {@code start} to the batch and returns its end, or returns {@link #INCOMPLETE}. */
    int parse(byte[] input, int start, int end, long maxBulkLength, RequestBatch batch) throws ProtocolException {
        if (input[start] != '*') {
            return parseInline(input, start, end, batch);
        }
        if (checked > 0 && readArguments(input, start, end, maxBulkLength, null) == INCOMPLETE) {
            return INCOMPLETE;
        }
        reset();
        int afterHeader = readLengthLine(input, start, end, "too big mbulk count string");
        if (afterHeader == INCOMPLETE) {
            return INCOMPLETE;
        }
        if (number == NOT_A_NUMBER || number > Integer.MAX_VALUE) {
            throw new ProtocolException("invalid multibulk length");
        }
        if (restricted && number > MAX_RESTRICTED_ARGUMENTS) {
            throw new ProtocolException("unauthenticated multibulk length");
        }
        checked = afterHeader - start;
        argumentsLeft = number;
        int requestEnd = readArguments(input, start, end, maxBulkLength, batch);
        if (requestEnd == INCOMPLETE) {
            batch.dropUnfinishedRequest();
        } else {
            batch.endRequest(input, requestEnd);
            reset();
        }
        return requestEnd;
    }

    private int readArguments(byte[] input, int start, int end, long maxBulkLength, RequestBatch batch)
            throws ProtocolException {
        int at = start + checked;
        for (; argumentsLeft > 0; argumentsLeft--) {
            checked = at - start;
            int body = readLengthLine(input, at, end, "too big bulk count string");
            if (body == INCOMPLETE) {
                return INCOMPLETE;
            }
            if (input[at] != '$') {
                throw new ProtocolException("expected '$', got '" + (char) (input[at] & 0xff) + "'");
            }
            if (number < 0 || number > maxBulkLength) {
                throw new ProtocolException("invalid bulk length");
            }
            if (restricted && number > MAX_RESTRICTED_LENGTH) {
                throw new ProtocolException("unauthenticated bulk length");
            }
            if (number + 2 > end - body) {
                knownSize = body - start + number + 2;
                awaitedOffset = body - start;
                return INCOMPLETE;
            }
            if (batch != null) {
                batch.addArgument(body, (int) number);
            }
            at = body + (int) number + 2;
        }
        return at;
    }

    /** Reads a line such as "$12" into {@link #number}, and returns where the next line starts. */
    private int readLengthLine(byte[] input, int start, int end, String whenTooLong) throws ProtocolException {
        int at = start + 1;
        long value = 0;
        while (at < end && input[at] >= '0' && input[at] <= '9') {
            value = value * 10 + (input[at++] - '0');
        }
        int digits = at - start - 1;
        if (at + 1 < end && input[at] == '\r' && digits > 0 && digits <= MAX_DIGITS) {
            number = digits > 1 && input[start + 1] == '0' ? NOT_A_NUMBER : value;
            return at + 2;
        }
        return readOddLengthLine(input, start, end, whenTooLong);
    }

    private int readOddLengthLine(byte[] input, int start, int end, String whenTooLong) throws ProtocolException {
        int lineEnd = indexOf(input, start, end, '\r');
        if ((lineEnd < 0 ? end : lineEnd) - start > MAX_LINE) {
            throw new ProtocolException(whenTooLong);
        }
        if (lineEnd < 0 || lineEnd + 1 >= end) {
            return INCOMPLETE;
        }
        boolean negative = new String(input, start, lineEnd - start, ISO_8859_1).matches(".-[1-9][0-9]{0,17}");
        number = negative ? -1 : NOT_A_NUMBER;
        return lineEnd + 2;
    }

    private int parseInline(byte[] input, int start, int end, RequestBatch batch) throws ProtocolException {
        int newline = indexOf(input, start + checked, end, '\n');
        if ((newline < 0 ? end : newline) - start > MAX_LINE) {
            throw new ProtocolException("too big inline request");
        }
        if (newline < 0) {
            checked = end - start;
            return INCOMPLETE;
        }
        reset();
        List<byte[]> words = QuotedWords.split(input, start, newline)
                .orElseThrow(() -> new ProtocolException("unbalanced quotes in request"));
        ByteBuffer unquoted = ByteBuffer.allocate(newline - start);
        for (byte[] word : words) {
            batch.addArgument(unquoted.position(), word.length);
            unquoted.put(word);
        }
        batch.endRequest(unquoted.array(), newline + 1);
        return newline + 1;
    }

    private static int indexOf(byte[] input, int from, int to, char wanted) {
        for (int i = from; i < to; i++) {
            if (input[i] == wanted) {
                return i;
            }
        }
        return -1;
    }
}
