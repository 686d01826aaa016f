package io.aeredis.cli.prompt;

import io.aeredis.cli.io.Pause;
import java.io.IOException;
import java.io.InputStream;

/** Decodes a terminal's input into code points. Arrows and the like become the control keys that do the same. */
final class Keys {
    static final int END_OF_INPUT = -1;
    static final int UNKNOWN = -2;
    static final int DELETE = -3;
    static final int WORD_LEFT = -4;
    static final int WORD_RIGHT = -5;
    static final int DELETE_WORD = -6;
    static final int ESCAPE = 27;

    /** A control key's code is its letter's plus this. */
    static final int CONTROL = -64;

    /** An escape that nothing follows for so long is the key itself. */
    private static final double ESCAPE_SECONDS = 0.05;

    private final InputStream input;

    Keys(InputStream input) {
        this.input = input;
    }

    boolean hasMore() throws IOException {
        return input.available() > 0;
    }

    int next() throws IOException {
        int first = input.read();
        if (first == ESCAPE) {
            Pause.seconds(hasMore() ? 0 : ESCAPE_SECONDS);
            return hasMore() ? afterEscape() : ESCAPE;
        } else if (first < 0x80) {
            return first == 0x7f ? CONTROL + 'H' : first;
        } else if (first < 0xc2 || first > 0xf4) {
            return UNKNOWN;
        }
        int following = first < 0xe0 ? 1 : first < 0xf0 ? 2 : 3;
        int codePoint = first & (0x3f >> following);
        for (int i = 0; i < following; i++) {
            codePoint = (codePoint << 6) | (input.read() & 0x3f);
        }
        return Character.isValidCodePoint(codePoint) ? codePoint : UNKNOWN;
    }

    private int afterEscape() throws IOException {
        int b = input.read();
        StringBuilder sequence = new StringBuilder().append((char) b);
        if (b == '[' || b == 'O') {
            do {
                b = input.read();
                sequence.append((char) b);
            } while (b >= ' ' && b < '@');
        }
        return switch (sequence.toString()) {
            case "[A", "OA" -> CONTROL + 'P';
            case "[B", "OB" -> CONTROL + 'N';
            case "[C", "OC" -> CONTROL + 'F';
            case "[D", "OD" -> CONTROL + 'B';
            case "[H", "OH", "[1~", "[7~" -> CONTROL + 'A';
            case "[F", "OF", "[4~", "[8~" -> CONTROL + 'E';
            case "[3~" -> DELETE;
            case "b", "[1;5D", "[1;3D" -> WORD_LEFT;
            case "f", "[1;5C", "[1;3C" -> WORD_RIGHT;
            case "d" -> DELETE_WORD;
            case "\177" -> CONTROL + 'W';
            default -> UNKNOWN;
        };
    }
}
