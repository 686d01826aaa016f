package io.aeredis.it.soak;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** A server under the soak, with one connection to control it. Its files and its log outlast it, in its folder. */
final class Node implements AutoCloseable {
    interface Condition {
        boolean holds() throws IOException;
    }

    private static final Duration PATIENCE = Duration.ofMinutes(2);

    final Path folder;
    final ServerProcess process;
    private final RespClient control;

    /** Returns once the server has loaded what is in the folder. The options have spaces between them. */
    Node(Path folder, String options) throws IOException {
        this.folder = Files.createDirectories(folder);
        List<String> arguments = new ArrayList<>(List.of("--dir", folder.toString(), "--enable-debug-command", "yes"));
        arguments.addAll(List.of(options.split("\\s+")));
        process = new ServerProcess(Programs.own("redis-server"), arguments.toArray(String[]::new));
        try {
            control = process.connect();
            await(name() + " has loaded", () -> number("loading") == 0);
        } catch (IOException e) {
            String log = process.log();
            process.close();
            throw new IOException(name() + " did not start: " + log, e);
        }
    }

    static void await(String what, Condition condition) throws IOException {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!condition.holds()) {
            if (System.nanoTime() > deadline) {
                throw new IOException("Gave up waiting until " + what);
            }
            pause(20);
        }
    }

    static void pause(long millis) {
        long deadline = System.nanoTime() + millis * 1_000_000;
        while (System.nanoTime() < deadline) {
            LockSupport.parkNanos(deadline - System.nanoTime());
        }
    }

    static List<String> texts(RespValue array) {
        return ((RespValue.Aggregate) array).items().stream().map(Node::text).toList();
    }

    static String text(RespValue reply) {
        return reply instanceof RespValue.Status status ? status.text() : ((RespValue.Bulk) reply).text();
    }

    String name() {
        return folder.getFileName().toString();
    }

    RespValue call(String command) throws IOException {
        return call(List.of(command.split(" ")));
    }

    /** Throws if the reply is an error. */
    RespValue call(List<String> words) throws IOException {
        RespValue reply = control.call(words);
        if (reply instanceof RespValue.Failure failure) {
            throw new IOException(name() + " answered " + words.get(0) + " with " + failure.text());
        }
        return reply;
    }

    String info(String field) throws IOException {
        return text(call("INFO"))
                .lines()
                .filter(line -> line.startsWith(field + ":"))
                .map(line -> line.substring(field.length() + 1))
                .findFirst()
                .orElseThrow(() -> new IOException(name() + " has no " + field + " in INFO"));
    }

    long number(String field) throws IOException {
        return Long.parseLong(info(field));
    }

    void awaitNoSnapshot() throws IOException {
        await(
                name() + " takes no snapshot",
                () -> number("aof_rewrite_scheduled") + number("aof_rewrite_in_progress") == 0
                        && number("rdb_bgsave_in_progress") == 0);
    }

    @Override
    public void close() throws IOException {
        try (process;
                control) {
            Files.writeString(folder.resolve("log"), process.log());
        }
    }
}
