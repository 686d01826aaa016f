package io.aeredis.server.command.shared;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The cursor, options and reply that SCAN, SSCAN, HSCAN and ZSCAN share. */
public final class Scan {
    private static final Pattern CURSOR = Pattern.compile("|[+-]?\\d+");
    private static final int DEFAULT_COUNT = 10;
    private static final int STEPS_PER_WANTED_ITEM = 10;

    private final Call call;
    private final List<Slice> found = new ArrayList<>();
    private long cursor;
    private long count = DEFAULT_COUNT;
    private Slice pattern;
    private long seen;

    /** Reads the cursor, which Redis checks before anything else. */
    public Scan(Call call, int cursorIndex) {
        this.call = call;
        String text = Arguments.printable(call.arg(cursorIndex));
        try {
            if (!CURSOR.matcher(text).matches()) {
                throw new NumberFormatException();
            }
            boolean negative = text.startsWith("-");
            cursor =
                    text.isEmpty() ? 0 : (negative ? -1 : 1) * Long.parseUnsignedLong(text.substring(negative ? 1 : 0));
        } catch (NumberFormatException e) {
            throw ReplyError.of("invalid cursor");
        }
    }

    /** Reads MATCH and COUNT. Any other option goes to {@code ownOption}, which steps over it or returns false. */
    public void readOptions(int from, Predicate<Options> ownOption) {
        Options options = call.options(from);
        while (options.hasNext()) {
            if (options.accept("COUNT", 1)) {
                count = options.nextInteger();
            } else if (options.accept("MATCH", 1)) {
                pattern = options.next();
            } else if (!ownOption.test(options)) {
                throw options.accept("NOVALUES")
                        ? ReplyError.of("NOVALUES option can only be used in HSCAN")
                        : ReplyError.syntax();
            }
            if (count < 1) {
                throw ReplyError.syntax();
            }
        }
    }

    /** Advances the cursor by the step until enough has been seen. The step calls {@link #matches} for each item. */
    public void run(LongUnaryOperator step) {
        long steps = 0;
        do {
            cursor = step.applyAsLong(cursor);
        } while (cursor != 0 && seen < count && ++steps / STEPS_PER_WANTED_ITEM < count);
    }

    /** Counts an item as seen, and tells whether it belongs in the reply. */
    public boolean matches(Slice name) {
        seen++;
        return pattern == null || Glob.selects(pattern, name);
    }

    public void add(Slice word) {
        found.add(word.copy());
    }

    /** Drops the words found so far that do not pass the test. */
    public void retain(Predicate<Slice> test) {
        found.removeIf(test.negate());
    }

    public void reply() {
        call.reply().array(2);
        call.reply().bulk(cursor);
        call.reply().bulks(found);
    }

    /** Replies for a key that does not exist. */
    public void replyEmpty() {
        cursor = 0;
        reply();
    }
}
