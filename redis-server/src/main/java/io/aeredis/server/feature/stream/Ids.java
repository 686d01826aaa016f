package io.aeredis.server.feature.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import java.util.Arrays;
import java.util.OptionalLong;

/** The ways in which commands spell ids: "millis-sequence", or "millis" alone. */
final class Ids {
    private static final int MAX_LENGTH = 127;
    private static final long MAX_TENTH = Long.divideUnsigned(StreamId.MAX_PART, 10);

    private Ids() {}

    /** Reads an id, whose sequence is 0 unless it is given. */
    static StreamId exact(Slice text) {
        return orFail(parse(text, 0, text.length(), 0));
    }

    /** Like {@link #exact}, but returns null for other text. */
    static StreamId exactOrNull(Slice text) {
        return parse(text, 0, text.length(), 0);
    }

    /** Reads the arguments from one index up to, and not including, another. */
    static StreamId[] exact(Call call, int from, int to) {
        StreamId[] ids = new StreamId[to - from];
        Arrays.setAll(ids, i -> exact(call.arg(from + i)));
        return ids;
    }

    /** Tells whether the text has the form "millis-*". */
    static boolean hasOpenSequence(Slice text) {
        int length = text.length();
        return length > 2 && text.at(length - 1) == '*' && dashIn(text, 0, length) == length - 2;
    }

    /** Reads text for which {@link #hasOpenSequence} holds, as the first id of that millisecond. */
    static StreamId openSequence(Slice text) {
        return orFail(parse(text, 0, text.length() - 2, 0));
    }

    /** Reads an id, or "-" for the least or "+" for the greatest. */
    static StreamId bound(Slice text, long defaultSequence) {
        if (text.is("-") || text.is("+")) {
            return text.is("-") ? StreamId.MIN : StreamId.MAX;
        }
        return orFail(parse(text, 0, text.length(), defaultSequence));
    }

    /** Reads the start of a range, which "(" excludes, and returns the lowest id inside. */
    static StreamId rangeStart(Slice text) {
        return isExclusive(text)
                ? inside(orFail(parse(text, 1, text.length(), 0)).next(), "start")
                : bound(text, 0);
    }

    /** Reads the end of a range, which "(" excludes, and returns the highest id inside. */
    static StreamId rangeEnd(Slice text) {
        return isExclusive(text)
                ? inside(
                        orFail(parse(text, 1, text.length(), StreamId.MAX_PART)).previous(), "end")
                : bound(text, StreamId.MAX_PART);
    }

    private static boolean isExclusive(Slice text) {
        return text.length() > 1 && text.at(0) == '(';
    }

    private static StreamId inside(StreamId id, String side) {
        if (id == null) {
            throw ReplyError.of("invalid " + side + " ID for the interval");
        }
        return id;
    }

    private static StreamId orFail(StreamId id) {
        if (id == null) {
            throw ReplyError.of("Invalid stream ID specified as stream command argument");
        }
        return id;
    }

    private static StreamId parse(Slice text, int from, int to, long defaultSequence) {
        if (text.length() - from > MAX_LENGTH) {
            return null;
        }
        int dash = dashIn(text, from, to);
        OptionalLong millis = unsigned(text, from, dash);
        OptionalLong sequence = dash == to ? OptionalLong.of(defaultSequence) : unsigned(text, dash + 1, to);
        return millis.isPresent() && sequence.isPresent()
                ? new StreamId(millis.getAsLong(), sequence.getAsLong())
                : null;
    }

    private static int dashIn(Slice text, int from, int to) {
        int at = from;
        while (at < to && text.at(at) != '-') {
            at++;
        }
        return at;
    }

    /** Unlike other integers, the parts of an id may start with white space, a plus sign and zeros. */
    private static OptionalLong unsigned(Slice text, int from, int to) {
        int start = from;
        while (start < to && " \t\n\013\f\r".indexOf(text.at(start)) >= 0) {
            start++;
        }
        if (start < to && text.at(start) == '+') {
            start++;
        }
        long value = 0;
        for (int at = start; at < to; at++) {
            int digit = text.at(at) - '0';
            boolean overflows = Long.compareUnsigned(value, MAX_TENTH) > 0 || (value == MAX_TENTH && digit > 5);
            if (digit < 0 || digit > 9 || overflows) {
                return OptionalLong.empty();
            }
            value = value * 10 + digit;
        }
        return start < to ? OptionalLong.of(value) : OptionalLong.empty();
    }
}
