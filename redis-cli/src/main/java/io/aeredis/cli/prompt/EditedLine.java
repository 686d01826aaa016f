package io.aeredis.cli.prompt;

/** The text being typed, and the keys that move within it or change it. */
final class EditedLine {
    private final StringBuilder text = new StringBuilder();
    private int cursor;
    private String cutText = "";

    String text() {
        return text.toString();
    }

    int cursor() {
        return cursor;
    }

    void replace(String line) {
        text.replace(0, text.length(), line);
        cursor = line.length();
    }

    void press(int key) {
        switch (key) {
            case Keys.CONTROL + 'A' -> cursor = 0;
            case Keys.CONTROL + 'E' -> cursor = text.length();
            case Keys.CONTROL + 'B' -> cursor = left();
            case Keys.CONTROL + 'F' -> cursor = right();
            case Keys.WORD_LEFT -> cursor = wordLeft();
            case Keys.WORD_RIGHT -> cursor = wordRight();
            case Keys.CONTROL + 'H' -> remove(left(), cursor);
            case Keys.CONTROL + 'D', Keys.DELETE -> remove(cursor, right());
            case Keys.CONTROL + 'U' -> cutText = remove(0, text.length());
            case Keys.CONTROL + 'K' -> cutText = remove(cursor, text.length());
            case Keys.CONTROL + 'W' -> cutText = remove(wordLeft(), cursor);
            case Keys.DELETE_WORD -> cutText = remove(cursor, wordRight());
            case Keys.CONTROL + 'Y' -> insert(cutText);
            case Keys.CONTROL + 'T' -> transpose();
            default -> insert(key >= ' ' ? Character.toString(key) : "");
        }
    }

    private void transpose() {
        cursor = cursor == text.length() ? left() : cursor;
        String moved = remove(left(), cursor);
        cursor = right();
        insert(moved);
    }

    private void insert(String more) {
        text.insert(cursor, more);
        cursor += more.length();
    }

    private String remove(int from, int to) {
        String removed = text.substring(from, to);
        text.delete(from, to);
        cursor = from;
        return removed;
    }

    /** A letter and the marks that combine with it count as one. */
    private int left() {
        int at = cursor;
        do {
            at = at == 0 ? 0 : text.offsetByCodePoints(at, -1);
        } while (at > 0 && Display.width(text.codePointAt(at)) == 0);
        return at;
    }

    private int right() {
        int at = cursor;
        do {
            at = at == text.length() ? at : text.offsetByCodePoints(at, 1);
        } while (at < text.length() && Display.width(text.codePointAt(at)) == 0);
        return at;
    }

    private int wordLeft() {
        return text.substring(0, cursor).stripTrailing().lastIndexOf(' ') + 1;
    }

    private int wordRight() {
        int space = text.indexOf(
                " ", text.length() - text.substring(cursor).stripLeading().length());
        return space < 0 ? text.length() : space;
    }
}
