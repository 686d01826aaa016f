package io.aeredis.persist.aof;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;

/** Writes the pieces of a command file. */
final class Resp {
    static final String TIMESTAMP = "#TS:";

    private Resp() {}

    static void header(Sds out, long wordCount) {
        out.appendByte('*').appendDecimal(wordCount).appendText("\r\n");
    }

    static void word(Sds out, Slice word) {
        out.appendByte('$').appendDecimal(word.length()).appendText("\r\n").append(word);
        out.appendText("\r\n");
    }

    static void word(Sds out, String word) {
        out.appendByte('$').appendDecimal(word.length()).appendText("\r\n");
        out.appendText(word).appendText("\r\n");
    }

    /** Writes a command whose words are slices, or else are spelled by their {@code toString}. */
    static void command(Sds out, Object... words) {
        header(out, words.length);
        for (Object word : words) {
            if (word instanceof Slice slice) {
                word(out, slice);
            } else {
                word(out, word.toString());
            }
        }
    }

    static void select(Sds out, int database) {
        header(out, 2);
        word(out, "SELECT");
        int digits = 1;
        for (int rest = database; rest >= 10; rest /= 10) {
            digits++;
        }
        out.appendByte('$').appendDecimal(digits).appendText("\r\n");
        out.appendDecimal(database).appendText("\r\n");
    }

    static void timestamp(Sds out, long epochSeconds) {
        out.appendText(TIMESTAMP).appendDecimal(epochSeconds).appendText("\r\n");
    }
}
