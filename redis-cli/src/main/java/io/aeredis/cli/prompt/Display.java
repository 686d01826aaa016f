package io.aeredis.cli.prompt;

import java.util.Arrays;

/** Draws a line that may wrap over several rows, over its own last drawing. */
final class Display {
    /** The first and last code point of each block that takes two columns: East Asian scripts and emoji. */
    private static final int[] WIDE = {
        0x1100, 0x115f, 0x2e80, 0x303e, 0x3041, 0xa4cf, 0xac00, 0xd7a3, 0xf900, 0xfaff, 0xfe30, 0xfe6f, 0xff00, 0xff60,
        0xffe0, 0xffe6, 0x1f300, 0x1f64f, 0x1f680, 0x1f6ff, 0x1f900, 0x1faff, 0x20000, 0x3fffd
    };

    private final int columns;
    private int cursorRow;

    Display(int columns) {
        this.columns = columns;
    }

    static int width(int codePoint) {
        int type = Character.getType(codePoint);
        if (type == Character.NON_SPACING_MARK || type == Character.ENCLOSING_MARK || type == Character.FORMAT) {
            return 0;
        }
        int found = Arrays.binarySearch(WIDE, codePoint);
        return found >= 0 || found % 2 == 0 ? 2 : 1;
    }

    /** Returns what to send to the terminal. The hint is cut to what is left of the last row. */
    String draw(String text, int cursor, String hint) {
        int end = cells(text);
        int at = cells(text.substring(0, cursor));
        String shownHint = hint.substring(0, Math.min(hint.length(), columns - 1 - end % columns));
        // A terminal moves past a full row only when more is written.
        String drawing = up(cursorRow) + "\r\033[J" + text + (end > 0 && end % columns == 0 ? " \r" : "")
                + (shownHint.isEmpty() ? "" : "\033[90m" + shownHint + "\033[0m");
        cursorRow = at / columns;
        return drawing + up(end / columns - cursorRow) + "\r" + (at % columns == 0 ? "" : "\033[" + at % columns + "C");
    }

    String clear() {
        cursorRow = 0;
        return "\033[H\033[2J";
    }

    /** Counts the cells that a text covers, with those left empty where a wide character did not fit in its row. */
    private int cells(String text) {
        return text.codePoints()
                .map(Display::width)
                .reduce(0, (used, width) -> used + width + (width == 2 && used % columns == columns - 1 ? 1 : 0));
    }

    private static String up(int rows) {
        return rows == 0 ? "" : "\033[" + rows + "A";
    }
}
