package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

/**
 * Encodes replies straight into an {@link OutputBuffer}. Callers write RESP3's types, and each falls back to its RESP2
 * form where the connection speaks that. An aggregate is its header, followed by that many further calls.
 */
public class RespWriter {
    private static final int MAX_DIGITS = 19;

    /** With a type byte, a sign and CRLF. */
    private static final int MAX_HEADER = MAX_DIGITS + 4;

    private static final int SMALL_BULK = 512;

    private final OutputBuffer out;
    private boolean resp3;
    private byte[] lateHeader;

    public RespWriter(OutputBuffer out) {
        this.out = out;
    }

    public final OutputBuffer buffer() {
        return out;
    }

    public final boolean isResp3() {
        return resp3;
    }

    public final void setResp3(boolean resp3) {
        this.resp3 = resp3;
    }

    public final void ok() {
        out.reserve(5);
        byte[] array = out.array;
        int at = out.end;
        array[at] = '+';
        array[at + 1] = 'O';
        array[at + 2] = 'K';
        out.end = endLine(array, at + 3);
    }

    public final void status(String text) {
        line('+', text);
    }

    /** Writes an error. The text starts with its code, as in "ERR syntax error". */
    public final void error(String text) {
        line('-', text);
    }

    public final void integer(long value) {
        header(':', value);
    }

    public final void bool(boolean value) {
        if (resp3) {
            line('#', value ? "t" : "f");
        } else {
            integer(value ? 1 : 0);
        }
    }

    public final void nil() {
        nullOf('$');
    }

    public final void nilArray() {
        nullOf('*');
    }

    public final void bulk(byte[] source, int offset, int length) {
        if (length > SMALL_BULK) {
            header('$', length);
            out.write(source, offset, length);
            endLine();
            return;
        }
        out.reserve(MAX_HEADER + length + 2);
        int at = putHeader(out.array, out.end, '$', length);
        System.arraycopy(source, offset, out.array, at, length);
        out.end = endLine(out.array, at + length);
    }

    public final void bulk(byte[] bytes) {
        bulk(bytes, 0, bytes.length);
    }

    public final void bulk(String text) {
        bulk(text.getBytes(ISO_8859_1));
    }

    /** Writes the decimal spelling of a number as a bulk string. */
    public final void bulk(long value) {
        header('$', decimalLength(value));
        out.reserve(MAX_HEADER);
        out.end = endLine(out.array, putDecimal(out.array, out.end, value));
    }

    /** Writes a floating-point number that the caller has spelled. */
    public final void spelledDouble(byte[] source, int offset, int length) {
        if (resp3) {
            out.reserve(1);
            out.array[out.end++] = ',';
            out.write(source, offset, length);
            endLine();
        } else {
            bulk(source, offset, length);
        }
    }

    public final void bigNumber(String digits) {
        if (resp3) {
            line('(', digits);
        } else {
            bulk(digits);
        }
    }

    /** Writes text meant for people, under a three-letter format such as "txt". */
    public final void verbatim(String format, String text) {
        if (resp3) {
            byte[] bytes = (format + ":" + text).getBytes(ISO_8859_1);
            header('=', bytes.length);
            out.write(bytes, 0, bytes.length);
            endLine();
        } else {
            bulk(text);
        }
    }

    public final void array(long count) {
        header('*', count);
    }

    public final void set(long count) {
        header(resp3 ? '~' : '*', count);
    }

    public final void map(long pairs) {
        header(resp3 ? '%' : '*', resp3 ? pairs : 2 * pairs);
    }

    public final void push(long count) {
        header(resp3 ? '>' : '*', count);
    }

    /** Starts attributes for the reply that follows them. RESP2 has no such thing, so check {@link #isResp3}. */
    public final void attributes(long pairs) {
        header('|', pairs);
    }

    /** Starts an aggregate whose size is not known yet. Ending it takes the returned mark; inner ones end first. */
    public final long begin() {
        out.reserve(MAX_HEADER);
        long mark = out.size();
        out.end += MAX_HEADER;
        return mark;
    }

    public final void endArray(long mark, long count) {
        end(mark, '*', count);
    }

    public final void endMap(long mark, long pairs) {
        end(mark, resp3 ? '%' : '*', resp3 ? pairs : 2 * pairs);
    }

    private void end(long mark, char type, long count) {
        if (lateHeader == null) {
            lateHeader = new byte[MAX_HEADER];
        }
        out.fillGap(mark, MAX_HEADER, lateHeader, putHeader(lateHeader, 0, type, count));
    }

    private void nullOf(char resp2Type) {
        if (resp3) {
            out.reserve(3);
            out.array[out.end] = '_';
            out.end = endLine(out.array, out.end + 1);
        } else {
            header(resp2Type, -1);
        }
    }

    /** Line breaks become spaces, so that text from a client cannot forge a second reply. */
    private void line(char type, String text) {
        out.reserve(1);
        out.array[out.end++] = (byte) type;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            out.reserve(1);
            out.array[out.end++] = (byte) (c == '\r' || c == '\n' ? ' ' : c > 0xff ? '?' : c);
        }
        endLine();
    }

    private void header(char type, long value) {
        out.reserve(MAX_HEADER);
        out.end = putHeader(out.array, out.end, type, value);
    }

    private void endLine() {
        out.reserve(2);
        out.end = endLine(out.array, out.end);
    }

    private static int endLine(byte[] array, int at) {
        array[at] = '\r';
        array[at + 1] = '\n';
        return at + 2;
    }

    private static int putHeader(byte[] array, int at, char type, long value) {
        array[at] = (byte) type;
        return endLine(array, putDecimal(array, at + 1, value));
    }

    /** Kept small, since most numbers are lengths of one or two digits. */
    private static int putDecimal(byte[] array, int at, long value) {
        if (value < 0 || value >= 100) {
            return putLongDecimal(array, at, value);
        }
        int tens = (int) value / 10;
        int last = tens == 0 ? at : at + 1;
        array[at] = (byte) ('0' + tens);
        array[last] = (byte) ('0' + (int) value - 10 * tens);
        return last + 1;
    }

    private static int putLongDecimal(byte[] array, int at, long value) {
        int end = at + decimalLength(value);
        array[at] = '-';
        // Negative, since the least number has no positive counterpart.
        long rest = value < 0 ? value : -value;
        int i = end;
        do {
            long quotient = rest / 10;
            array[--i] = (byte) ('0' + quotient * 10 - rest);
            rest = quotient;
        } while (rest != 0);
        return end;
    }

    private static int decimalLength(long value) {
        long negative = value < 0 ? value : -value;
        int digits = 1;
        for (long bound = -10; digits < MAX_DIGITS && negative <= bound; bound *= 10) {
            digits++;
        }
        return value < 0 ? digits + 1 : digits;
    }
}
