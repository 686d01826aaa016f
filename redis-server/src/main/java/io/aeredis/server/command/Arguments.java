package io.aeredis.server.command;

import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.number.LongDouble;
import io.aeredis.ds.number.Longs;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/** The words of a request, the command's name at 0, and Redis's ways of reading them as numbers. */
public final class Arguments {
    public static final String NOT_AN_INTEGER = "value is not an integer or out of range";
    public static final String NOT_A_FLOAT = "value is not a valid float";

    private static final int KEPT_SLICES = 1024;

    private final IntFunction<Slice> byIndex = this::get;
    private Slice[] words = {};
    private int count;

    public static Arguments of(List<Slice> words) {
        Arguments arguments = new Arguments();
        arguments.words = words.toArray(new Slice[0]);
        arguments.count = words.size();
        return arguments;
    }

    /** Returns a word as Redis shows it in an error: up to its first zero byte. */
    public static String printable(Slice word) {
        String text = word.toString();
        return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
    }

    /** Points at a request of the batch. */
    public void wrap(RequestBatch batch, int request) {
        resize(batch.argumentCount(request));
        byte[] array = batch.array(request);
        for (int i = 0; i < count; i++) {
            words[i].wrap(array, batch.offset(request, i), batch.length(request, i));
        }
    }

    /** Sets the number of words, which the caller then points at their bytes. */
    public void resize(int wordCount) {
        count = wordCount;
        if (count > words.length) {
            int existing = words.length;
            words = Arrays.copyOf(words, count);
            for (int i = existing; i < count; i++) {
                words[i] = new Slice();
            }
        }
    }

    /** Lets go of the buffers that were wrapped, and of the slices that a huge request needed. */
    public void clear() {
        if (words.length > KEPT_SLICES) {
            words = new Slice[0];
        }
        for (int i = 0; i < words.length && words[i].array().length > 0; i++) {
            words[i].clear();
        }
        count = 0;
    }

    /** Returns arguments that own their bytes, to be run later. */
    public Arguments copy() {
        return of(copies(0, count));
    }

    /** Returns copies of the words from one index up to, and not including, another. */
    public List<Slice> copies(int from, int to) {
        List<Slice> copies = new ArrayList<>(to - from);
        for (int i = from; i < to; i++) {
            copies.add(get(i).copy());
        }
        return copies;
    }

    /** Returns the words from an index on, as text. */
    public List<String> texts(int from) {
        return Arrays.stream(words, from, count).map(Slice::toString).toList();
    }

    public int count() {
        return count;
    }

    public Slice get(int index) {
        return words[Objects.checkIndex(index, count)];
    }

    /** Returns {@link #get} as a function that need not be allocated for each request. */
    public IntFunction<Slice> byIndex() {
        return byIndex;
    }

    /** Returns the sum of the words' lengths. */
    public long totalLength() {
        long total = 0;
        for (int i = 0; i < count; i++) {
            total += words[i].length();
        }
        return total;
    }

    public long integer(int index) {
        return integer(index, NOT_AN_INTEGER);
    }

    public long integer(int index, String error) {
        return parseInteger(get(index), error);
    }

    /** Reads an integer within bounds, both included. */
    public long integer(int index, long min, long max) {
        long value = integer(index);
        if (value < min || value > max) {
            throw ReplyError.of("value is out of range, value must between " + min + " and " + max);
        }
        return value;
    }

    /** Reads an integer within bounds, giving the one error whatever is wrong. */
    public long integer(int index, long min, long max, String error) {
        long value = integer(index, error);
        if (value < min || value > max) {
            throw ReplyError.of(error);
        }
        return value;
    }

    public long nonNegative(int index) {
        return integer(index, 0, Long.MAX_VALUE, "value is out of range, must be positive");
    }

    public double decimal(int index) {
        return decimal(index, NOT_A_FLOAT);
    }

    public double decimal(int index, String error) {
        double value = Doubles.parse(get(index));
        if (Double.isNaN(value)) {
            throw ReplyError.of(error);
        }
        return value;
    }

    public static long parseInteger(Slice text, String error) {
        long value = Longs.parse(text);
        if (!Longs.isValid(value, text)) {
            throw ReplyError.of(error);
        }
        return value;
    }

    public static LongDouble parseLongDouble(Slice text, String error) {
        return LongDouble.parse(text).orElseThrow(() -> ReplyError.of(error));
    }
}
