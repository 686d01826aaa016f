package io.aeredis.cli.mode;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Lines;
import io.aeredis.cli.io.Pause;
import io.aeredis.cli.options.Option;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;

/** --pipe: one thread sends the input and then an ECHO of a random mark, and another reads replies up to that mark. */
final class BulkLoad {
    private static final long POLL_MILLIS = 100;

    private final RespClient client;
    private final Console console;
    private final long timeoutSeconds;
    private final String mark = Long.toHexString(new Random().nextLong() | Long.MIN_VALUE) + "-end";
    private final CompletableFuture<Void> finished = new CompletableFuture<>();
    private final AtomicLong sentBytes = new AtomicLong();
    private final AtomicLong replies = new AtomicLong();
    private final AtomicLong errors = new AtomicLong();
    private volatile boolean sentAll;
    private volatile long lastActiveNanos;

    BulkLoad(Session session, Console console) {
        this.console = console;
        client = session.client();
        timeoutSeconds = session.options().number(Option.PIPE_TIMEOUT);
    }

    int run() {
        new Thread(this::send, "send").start();
        new Thread(this::receive, "receive").start();
        while (!awaitEnd()) {
            if (sentAll && timeoutSeconds > 0 && (System.nanoTime() - lastActiveNanos) / 1e9 > timeoutSeconds) {
                console.error("No replies for " + timeoutSeconds + " seconds: exiting.");
                errors.incrementAndGet();
                break;
            }
            if (console.wantsProgress()) {
                console.progress(
                        Numbers.bytes(sentBytes.get()) + " sent, " + replies + " replies, " + errors + " errors");
            }
        }
        console.println("errors: " + errors + ", replies: " + replies);
        return errors.get() == 0 ? 0 : 1;
    }

    private boolean awaitEnd() {
        try {
            finished.get(POLL_MILLIS, TimeUnit.MILLISECONDS);
            return true;
        } catch (TimeoutException e) {
            return false;
        } catch (ExecutionException e) {
            throw new Abort(e.getCause().getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Abort.silently();
        }
    }

    private void send() {
        try {
            InputStream input = Lines.unmarked(console.input());
            byte[] buffer = new byte[1 << 16];
            for (int count = input.read(buffer); count >= 0; count = input.read(buffer)) {
                client.sendRaw(new String(buffer, 0, count, ISO_8859_1));
                client.flush();
                sentBytes.addAndGet(count);
            }
            console.show("All data transferred. Waiting for the last reply...\n");
            lastActiveNanos = System.nanoTime();
            sentAll = true;
            // The line ending completes an inline command that lacks one.
            client.sendRaw("\r\n");
            client.send(List.of("ECHO", mark));
            client.flush();
        } catch (IOException | Abort e) {
            // A server that hangs up has said why, and that should be printed first.
            Pause.seconds(0.5);
            finished.completeExceptionally(new Abort("Error writing to the server: " + e.getMessage()));
        }
    }

    private void receive() {
        try {
            for (RespValue reply = client.receive(); !Replies.text(reply).equals(mark); reply = client.receive()) {
                lastActiveNanos = System.nanoTime();
                replies.incrementAndGet();
                if (reply instanceof RespValue.Failure failure) {
                    console.error(failure.text());
                    errors.incrementAndGet();
                }
            }
            console.println("Last reply received from server.");
            finished.complete(null);
        } catch (IOException e) {
            finished.completeExceptionally(new Abort("Error reading replies from server"));
        }
    }
}
