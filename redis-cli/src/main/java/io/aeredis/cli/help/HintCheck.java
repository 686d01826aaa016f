package io.aeredis.cli.help;

import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Lines;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Shows or checks hints without a terminal, for those who write a command's documentation. */
public final class HintCheck {
    private HintCheck() {}

    /** Returns the exit status. */
    public static int run(Options options, Catalog catalog, Console console) {

        if (options.has(Option.HINT)) {
            console.println(catalog.hint(options.text(Option.HINT)));
            return 0;
        }
        List<String> cases = Lines.readFile(options.text(Option.HINT_FILE))
                .lines()
                .filter(line -> !line.isBlank() && !line.startsWith("#"))
                .toList();
        int passed = 0;
        for (String line : cases) {
            Matcher pair =
                    Pattern.compile("\\s*(\"(?:\\\\.|[^\"\\\\])*+\"\\s*){2}").matcher(line);
            List<String> words = pair.lookingAt() ? Lines.words(pair.group()) : null;
            if (words == null) {
                throw new Abort("Expected a quoted line and its quoted hint, not: " + line);
            }
            String hint = catalog.hint(words.get(0));
            if (hint.equals(words.get(1))) {
                passed++;
            } else {
                console.error(
                        "Test case '" + words.get(0) + "' FAILED: expected '" + words.get(1) + "', got '" + hint + "'");
            }
        }
        console.println((passed == cases.size() ? "SUCCESS: " : "FAILURE: ") + passed + "/" + cases.size() + " passed");
        return passed == cases.size() ? 0 : 1;
    }
}
