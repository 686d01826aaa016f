package io.aeredis.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.QuotedWords;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/** The redis-cli program. */
final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        // The launcher sets these, since the JDK cannot ask about one stream alone.
        boolean interactive = Boolean.getBoolean("aeredis.terminal.input");
        boolean outputIsTerminal = Boolean.getBoolean("aeredis.terminal.output");
        boolean succeeded;
        try {
            succeeded =
                    run(new Options(List.of(arguments), System.getenv("REDISCLI_AUTH"), outputIsTerminal), interactive);
        } catch (IllegalArgumentException | IOException e) {
            System.err.println(e.getMessage());
            succeeded = false;
        }
        System.exit(succeeded ? 0 : 1);
    }

    private static boolean run(Options options, boolean interactive) throws IOException {
        if (options.help) {
            System.out.println(Options.USAGE);
            return true;
        }
        try (Session session = new Session(options)) {
            return options.command.isEmpty() ? runLines(session, interactive) : session.run(options.command);
        }
    }

    private static boolean runLines(Session session, boolean interactive) throws IOException {
        Lines lines = new Lines(System.in);
        boolean succeeded = session.connect();
        while (succeeded || interactive) {
            if (interactive) {
                System.out.print(session.prompt());
                System.out.flush();
            }
            String line = lines.next();
            if (line == null
                    || line.strip().equalsIgnoreCase("quit")
                    || line.strip().equalsIgnoreCase("exit")) {
                return true;
            }
            Optional<List<byte[]>> words =
                    line.indexOf(0) < 0 ? QuotedWords.split(line.getBytes(ISO_8859_1)) : Optional.empty();
            if (words.isEmpty()) {
                System.out.println("Invalid argument(s)");
            } else if (!words.get().isEmpty()) {
                succeeded = session.run(words.get().stream()
                        .map(word -> new String(word, ISO_8859_1))
                        .toList());
            }
        }
        return false;
    }
}
