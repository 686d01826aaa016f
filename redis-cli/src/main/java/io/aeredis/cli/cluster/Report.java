package io.aeredis.cli.cluster;

import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import java.io.IOException;
import java.util.Collection;
import java.util.stream.Collectors;

/** Prints the steps and findings of a cluster command, in colour on a terminal that has it. */
final class Report {
    private final Console console;

    Report(Console console) {
        this.console = console;
    }

    static String listed(Collection<?> items) {
        return items.stream().map(String::valueOf).collect(Collectors.joining(","));
    }

    void line(String text) {
        console.show(text + "\n");
    }

    void partial(String text) {
        console.show(text);
    }

    void step(String text) {
        stepBegun(text + "\n");
    }

    void stepBegun(String text) {
        colored(29, ">>> " + text);
    }

    void ok(String text) {
        colored(32, "[OK] " + text + "\n");
    }

    void warning(String text) {
        colored(33, text + "\n");
    }

    void error(String text) {
        colored(31, text + "\n");
    }

    /** Prints an error, and returns the exception that ends the command. */
    Abort failure(String text) {
        error(text);
        return Abort.silently();
    }

    String ask(String question) {
        try {
            String answer = console.ask(question);
            if (answer == null) {
                throw new Abort("\n*** The input ended without an answer, operation aborted.");
            }
            return answer.strip();
        } catch (IOException e) {
            throw new Abort("Error reading from stdin: " + Abort.reason(e));
        }
    }

    boolean confirm(String question) {
        return ask(question + " (type 'yes' to accept): ").equals("yes");
    }

    private void colored(int color, String text) {
        boolean inColor = console.hasColors() && console.outputIsTerminal();
        console.show(inColor ? "\033[" + color + ";1m" + text + "\033[0m" : text);
    }
}
