package io.aeredis.cli.prompt;

import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Terminal;
import java.io.IOException;

/** --askpass. */
public final class PasswordPrompt {
    private PasswordPrompt() {}

    /** Returns null if the input has ended. */
    public static String ask(Console console) throws IOException {
        if (!console.inputIsTerminal()) {
            return console.ask("");
        }
        Terminal terminal = Terminal.raw().orElseThrow(() -> new Abort("--askpass needs stty to hide the password"));
        try (terminal) {
            Keys keys = new Keys(console.input());
            EditedLine password = new EditedLine();
            while (true) {
                console.show(
                        "\rPlease input password: " + "*".repeat(password.text().length()) + "\033[K");
                int key = keys.next();
                if (key == '\r' || key == '\n') {
                    return Prompt.toBytes(password.text());
                } else if (key == Keyboard.CONTROL_C || key == Keys.END_OF_INPUT) {
                    throw Abort.silently();
                }
                password.press(key);
            }
        } finally {
            console.show("\n");
        }
    }
}
