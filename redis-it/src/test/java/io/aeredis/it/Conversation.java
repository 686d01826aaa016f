package io.aeredis.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** A running program that a test types to and waits for. */
final class Conversation implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    private final Process process;
    private final StringBuilder unread = new StringBuilder();

    Conversation(String shellCommand) throws IOException {
        process = new ProcessBuilder("sh", "-c", "exec " + shellCommand)
                .redirectErrorStream(true)
                .start();
    }

    void say(String input, String answer) throws IOException {
        process.getOutputStream().write(input.getBytes(ISO_8859_1));
        process.getOutputStream().flush();
        expect(answer);
    }

    /** Passes over the output up to and including the text. */
    void expect(String text) throws IOException {
        long start = System.nanoTime();
        InputStream output = process.getInputStream();
        while (unread.indexOf(text) < 0) {
            assertTrue(System.nanoTime() - start < PATIENCE.toNanos(), () -> "No " + text + " in: " + unread);
            LockSupport.parkNanos(5_000_000);
            unread.append(new String(output.readNBytes(output.available()), ISO_8859_1));
        }
        unread.delete(0, unread.indexOf(text) + text.length());
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }
}
