package io.aeredis.cli;

import io.aeredis.cli.cluster.ClusterTool;
import io.aeredis.cli.connection.Runner;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.help.Catalog;
import io.aeredis.cli.help.HintCheck;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.NativeText;
import io.aeredis.cli.mode.Modes;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import io.aeredis.cli.options.Usage;
import io.aeredis.cli.prompt.PasswordPrompt;
import io.aeredis.cli.prompt.Prompt;
import java.io.IOException;
import java.util.List;

/** The redis-cli program. */
final class Main {
    private Main() {}

    public static void main(String[] arguments) {
        Console console = Console.ofProcess();
        int status;
        try {
            status = run(new Options(NativeText.arguments(arguments), console), console);
            console.flush();
        } catch (Abort abort) {
            status = abort.status();
            if (abort.getMessage() != null) {
                console.error(abort.getMessage());
            }
        } catch (IOException e) {
            status = 1;
            console.error("Error: " + Abort.reason(e));
        }
        System.exit(status);
    }

    private static int run(Options options, Console console) throws IOException {
        if (options.has(Option.HELP)) {
            console.print(Usage.text());
            return 0;
        }
        if (options.has(Option.VERSION)) {
            console.println(Usage.VERSION);
            return 0;
        }
        if (options.has(Option.ASK_PASSWORD)) {
            options.set(Option.PASSWORD, PasswordPrompt.ask(console));
        }
        if (options.has(Option.FROM_ASK_PASSWORD)) {
            options.set(Option.FROM_PASSWORD, PasswordPrompt.ask(console));
        }
        if (options.has(Option.CLUSTER)) {
            return ClusterTool.run(options, console);
        }
        try (Session session = new Session(options, console)) {
            if (options.has(Option.HINT) || options.has(Option.HINT_FILE)) {
                return HintCheck.run(options, Catalog.of(session), console);
            }
            if (options.mode() != null) {
                return Modes.run(options, session, console);
            }
            if (options.words().isEmpty()) {
                return new Prompt(session, console).run();
            }
            return runOne(options.command(console), options, session, console);
        }
    }

    private static int runOne(List<String> command, Options options, Session session, Console console)
            throws IOException {
        if (command.get(0).equalsIgnoreCase("help") || command.get(0).equals("?")) {
            console.print(Catalog.of(session).help(command.subList(1, command.size())));
            return 0;
        }
        return new Runner(session, console, false).runToEnd(command, options.number(Option.REPEAT));
    }
}
