package io.aeredis.cli.io;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The terminal on standard input, set to pass on each key unechoed. It is set back however the JVM ends. */
public final class Terminal implements AutoCloseable {
    private static final int DEFAULT_COLUMNS = 80;

    private final String original;
    private boolean restored;

    private Terminal(String original) {
        this.original = original;
    }

    /** Returns nothing where there is no stty, or no terminal for it to set. */
    public static Optional<Terminal> raw() {
        return stty("-g").map(Terminal::new).filter(Terminal::enter);
    }

    public int columns() {
        return stty("size")
                .filter(size -> size.matches("\\d+ [1-9]\\d{0,4}"))
                .map(size -> Integer.parseInt(size.substring(size.indexOf(' ') + 1)))
                .orElse(DEFAULT_COLUMNS);
    }

    @Override
    public synchronized void close() {
        if (!restored) {
            restored = true;
            stty(original);
        }
    }

    private synchronized boolean enter() {
        Runtime.getRuntime().addShutdownHook(new Thread(this::close, "restore-terminal"));
        return stty("-icanon", "-echo", "-isig", "-iexten", "-ixon", "-icrnl", "min", "1", "time", "0")
                .isPresent();
    }

    private static Optional<String> stty(String... settings) {
        List<String> command = new ArrayList<>(List.of("stty"));
        command.addAll(List.of(settings));
        try {
            Process process = new ProcessBuilder(command)
                    .redirectInput(ProcessBuilder.Redirect.INHERIT)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
            String answer = new String(process.getInputStream().readAllBytes(), ISO_8859_1);
            return process.waitFor() == 0 ? Optional.of(answer.strip()) : Optional.empty();
        } catch (IOException e) {
            return Optional.empty();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Optional.empty();
        }
    }
}
