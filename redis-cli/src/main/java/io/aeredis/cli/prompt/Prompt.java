package io.aeredis.cli.prompt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Address;
import io.aeredis.cli.connection.Runner;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.help.Catalog;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Lines;
import io.aeredis.cli.io.NativeText;
import io.aeredis.cli.io.Terminal;
import io.aeredis.cli.options.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reads commands and runs them, until the input ends. */
public final class Prompt {
    private static final long SLOW_MILLIS = 500;
    private static final String LISTENING = "Reading messages... (press Ctrl-C to quit or any key to type command)\r";

    private final Session session;
    private final Console console;
    private final Runner runner;
    private final Keyboard keyboard;
    private final Lines plainLines;
    private final boolean interactive;
    private Terminal terminal;
    private LineEditor editor;
    private History history;
    private Catalog catalog;
    private boolean showsHints = true;

    public Prompt(Session session, Console console) {
        this.session = session;
        this.console = console;
        runner = new Runner(session, console, true);
        keyboard = Keyboard.reading(console.input());
        plainLines = new Lines(keyboard);
        interactive = console.inputIsTerminal();
    }

    /** Returns the exit status. A script stops when its connection fails; a person may try again. */
    public int run() throws IOException {
        boolean connected = session.connect();
        if (interactive) {
            setUpTerminal();
        }
        while (connected || interactive) {
            String line = readLine();
            if (line == null && interactive && session.isSubscribed()) {
                session.close();
                connected = session.connect();
                continue;
            } else if (line == null) {
                runner.listen();
                return 0;
            }
            List<String> words = Lines.words(line);
            if (words == null) {
                console.show("Invalid argument(s)\n");
            } else if (!words.isEmpty() && List.of("quit", "exit").contains(lowerCase(words.get(0)))) {
                return 0;
            } else if (!words.isEmpty()) {
                connected = execute(words);
            }
            connected &= printMessagesUntilInput();
        }
        return 1;
    }

    static String toBytes(String text) {
        return new String(text.getBytes(UTF_8), ISO_8859_1);
    }

    private void setUpTerminal() {
        boolean capable = console.outputIsTerminal() && !"dumb".equals(System.getenv("TERM"));
        terminal = capable ? Terminal.raw().orElse(null) : null;
        if (terminal != null) {
            history = new History(dotFile("REDISCLI_HISTFILE", ".rediscli_history"));
            editor = new LineEditor(
                    new Keys(keyboard),
                    text -> console.show(toBytes(text)),
                    history,
                    line -> catalog.completions(line),
                    this::hint);
            catalog = Catalog.of(session);
        }
        dotFile("REDISCLI_RCFILE", ".redisclirc").filter(Files::isReadable).stream()
                .flatMap(file ->
                        Lines.readFile(NativeText.toBytes(file.toString())).lines())
                .map(Lines::words)
                .filter(words -> words != null && !words.isEmpty())
                .forEach(words -> setPreference(words, ".redisclirc: "));
    }

    private String readLine() throws IOException {
        if (editor == null) {
            console.show(interactive ? session.prompt() : "");
            return plainLines.next();
        }
        String line = editor.read(new String(session.prompt().getBytes(ISO_8859_1), UTF_8), terminal.columns());
        if (line == null) {
            return null;
        }
        history.add(line);
        return toBytes(line);
    }

    private String hint(String line) {
        String hint = showsHints ? catalog.hint(toBytes(line)) : "";
        return hint.isEmpty() || line.endsWith(" ") ? hint : " " + hint;
    }

    /** Returns false if the connection failed. */
    private boolean execute(List<String> words) {
        String name = lowerCase(words.get(0));
        if (name.startsWith(":")) {
            setPreference(words, "");
        } else if (name.equals("help") || name.equals("?")) {
            catalog = catalog == null || !catalog.heardFromServer() ? Catalog.of(session) : catalog;
            console.show(catalog.help(words.subList(1, words.size())));
        } else if (name.equals("clear") && words.size() == 1) {
            console.show("\033[H\033[2J");
        } else if (name.equals("connect") && words.size() == 3) {
            return connect(words.get(1) + ":" + words.get(2));
        } else if (words.size() == 1 || !isNumber(name)) {
            return send(words, 1);
        } else if (name.matches("\\+?0*[1-9]\\d{0,17}")) {
            return send(words.subList(1, words.size()), Long.parseLong(name));
        } else {
            console.show("Invalid redis-cli repeat command option value.\n");
        }
        return true;
    }

    private boolean connect(String target) {
        Optional<Address> address = Address.parse(target);
        if (address.isEmpty()) {
            console.error("Invalid server port.");
            return false;
        }
        session.moveTo(address.get());
        session.forgetLogin();
        boolean connected = session.connect();
        catalog = connected && editor != null ? Catalog.of(session) : catalog;
        return connected;
    }

    private boolean send(List<String> command, long times) {
        boolean mayLearn = !session.isConnected() || List.of("auth", "hello").contains(lowerCase(command.get(0)));
        long start = System.nanoTime();
        keyboard.onInterrupt(editor == null ? null : runner::interrupt);
        boolean connected = runner.run(command, times);
        keyboard.onInterrupt(null);
        long millis = (System.nanoTime() - start) / 1_000_000;
        if (millis >= SLOW_MILLIS && session.options().style() == Option.TYPED) {
            console.show("(" + Numbers.fixed(millis / 1000.0) + "s)\n");
        }
        if (editor != null && mayLearn && !catalog.heardFromServer() && session.isIdle()) {
            catalog = Catalog.of(session);
        }
        return connected;
    }

    /** Returns false if the connection failed. */
    private boolean printMessagesUntilInput() {
        boolean announces = console.outputIsTerminal() && session.options().style() != Option.RAW;
        try {
            while (session.isSubscribed()) {
                console.show(!announces ? "" : console.hasColors() ? "\033[1;90m" + LISTENING + "\033[0m" : LISTENING);
                CompletableFuture<RespValue> message = session.nextReply();
                keyboard.awaitInputOr(message);
                console.show(announces ? "\033[K" : "");
                if (keyboard.available() > 0 || !message.isDone()) {
                    break;
                }
                runner.printMessage();
            }
            return true;
        } catch (IOException e) {
            session.close();
            console.error("Error: " + Abort.reason(e));
            return false;
        }
    }

    private void setPreference(List<String> words, String source) {
        if (words.size() < 2 || !words.get(0).equalsIgnoreCase(":set")) {
            console.show(source + "unknown redis-cli internal command '" + words.get(0) + "'\n");
        } else if (List.of("hints", "nohints").contains(lowerCase(words.get(1)))) {
            showsHints = words.get(1).equalsIgnoreCase("hints");
        } else {
            console.show(source + "unknown redis-cli preference '" + words.get(1) + "'\n");
        }
    }

    private static Optional<Path> dotFile(String variable, String name) {
        String chosen = Objects.toString(NativeText.variable(variable), "");
        String home = Objects.toString(NativeText.variable("HOME"), "");
        if (chosen.equals("/dev/null") || (chosen.isEmpty() && home.isEmpty())) {
            return Optional.empty();
        }
        return Optional.of(NativeText.path(chosen.isEmpty() ? home + "/" + name : chosen));
    }

    private static boolean isNumber(String word) {
        return !word.isEmpty() && !Character.isLetter(word.charAt(0)) && word.matches("[-+]?\\d+");
    }

    private static String lowerCase(String word) {
        return word.toLowerCase(Locale.ROOT);
    }
}
