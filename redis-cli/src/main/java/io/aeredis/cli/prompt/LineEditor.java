package io.aeredis.cli.prompt;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Reads a line from a raw terminal, with history, search, completion and hints. */
final class LineEditor {
    private final Keys keys;
    private final Consumer<String> screen;
    private final History history;
    private final Function<String, List<String>> completions;
    private final UnaryOperator<String> hints;
    private final EditedLine line = new EditedLine();
    private Display display;
    private String prompt;

    LineEditor(
            Keys keys,
            Consumer<String> screen,
            History history,
            Function<String, List<String>> completions,
            UnaryOperator<String> hints) {
        this.keys = keys;
        this.screen = screen;
        this.history = history;
        this.completions = completions;
        this.hints = hints;
    }

    /**
     * Returns null for Ctrl-D, Ctrl-C on an empty line, or the end of input. Ctrl-C drops a line that has been begun.
     */
    String read(String newPrompt, int columns) throws IOException {
        prompt = newPrompt;
        display = new Display(columns);
        line.replace("");
        List<String> drafts = new ArrayList<>(history.lines());
        drafts.add("");
        int shown = drafts.size() - 1;
        while (true) {
            int key = nextKey();
            boolean leaves = (key == Keyboard.CONTROL_C || key == Keys.CONTROL + 'D')
                    && line.text().isEmpty();
            if (leaves || key == Keys.END_OF_INPUT) {
                finish("");
                return null;
            }
            switch (key) {
                case '\r', '\n' -> {
                    finish("");
                    return line.text();
                }
                case Keyboard.CONTROL_C -> {
                    finish("^C");
                    return "";
                }
                case Keys.CONTROL + 'P', Keys.CONTROL + 'N' -> {
                    drafts.set(shown, line.text());
                    shown = key == Keys.CONTROL + 'P' ? Math.max(shown - 1, 0) : Math.min(shown + 1, drafts.size() - 1);
                    line.replace(drafts.get(shown));
                }
                case Keys.CONTROL + 'L' -> screen.accept(display.clear());
                default -> line.press(key);
            }
        }
    }

    /** Completion and search last until a key that is not theirs, which then has its usual meaning. */
    private int nextKey() throws IOException {
        int key = drawAndRead();
        while (key == '\t' || key == Keys.CONTROL + 'R') {
            key = key == '\t' ? complete() : search();
        }
        return key;
    }

    private int drawAndRead() throws IOException {
        // A paste is drawn once, at its end.
        if (!keys.hasMore()) {
            screen.accept(
                    display.draw(prompt + line.text(), prompt.length() + line.cursor(), hints.apply(line.text())));
        }
        return keys.next();
    }

    private int complete() throws IOException {
        String typed = line.text();
        List<String> choices = new ArrayList<>(completions.apply(typed));
        choices.add(typed);
        int key = '\t';
        for (int i = 0; key == '\t'; i = (i + 1) % choices.size()) {
            line.replace(choices.get(i));
            screen.accept(i == choices.size() - 1 ? "\007" : "");
            key = drawAndRead();
        }
        if (key == Keys.ESCAPE) {
            line.replace(typed);
        }
        return key;
    }

    private int search() throws IOException {
        String typed = line.text();
        EditedLine query = new EditedLine();
        int newest = history.lines().size() - 1;
        int found = newest + 1;
        boolean failing = false;
        while (true) {
            String label = (failing ? "(failed " : "(") + "reverse-i-search)`" + query.text() + "': ";
            screen.accept(display.draw(
                    label + line.text(), label.length() + Math.max(line.text().indexOf(query.text()), 0), ""));
            int key = keys.next();
            int from;
            if (key == Keys.CONTROL + 'R') {
                from = found - 1;
            } else if (key >= ' ' || key == Keys.CONTROL + 'H') {
                query.press(key);
                from = key >= ' ' ? Math.min(found, newest) : newest;
            } else if (key == Keys.CONTROL + 'G' || key == Keyboard.CONTROL_C) {
                line.replace(typed);
                return Keys.UNKNOWN;
            } else {
                return key == '\t' ? Keys.UNKNOWN : key;
            }
            int match = history.findBackwards(query.text(), from);
            failing = match < 0;
            if (!failing) {
                found = match;
                line.replace(history.lines().get(found));
            }
        }
    }

    private void finish(String suffix) {
        String text = prompt + line.text() + suffix;
        screen.accept(display.draw(text, text.length(), "") + "\r\n");
    }
}
