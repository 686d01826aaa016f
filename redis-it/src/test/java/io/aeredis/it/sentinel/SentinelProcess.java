package io.aeredis.it.sentinel;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** A redis-sentinel program on a free port of 127.0.0.1, which watches one master under the name "main". */
final class SentinelProcess implements AutoCloseable {
    private static final int DOWN_AFTER_MILLIS = 2000;

    interface Condition {
        boolean holds() throws IOException;
    }

    final int port = ServerProcess.freePort();
    final Path folder;
    final Path file;
    private Process process;

    SentinelProcess(Path parent, int masterPort, int quorum, String... moreLines) throws IOException {
        folder = Files.createTempDirectory(parent, "sentinel");
        List<String> lines = new ArrayList<>(List.of(
                "port " + port,
                "bind 127.0.0.1",
                "# The master",
                "sentinel monitor main 127.0.0.1 " + masterPort + " " + quorum,
                "# The patience",
                "sentinel down-after-milliseconds main " + DOWN_AFTER_MILLIS,
                "sentinel failover-timeout main 5000"));
        lines.addAll(List.of(moreLines));
        file = Files.write(folder.resolve("sentinel.conf"), lines);
    }

    static void await(String what, Condition condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(90);
        while (!holds(condition)) {
            assertTrue(System.nanoTime() < deadline, "Waited in vain until " + what);
            LockSupport.parkNanos(20_000_000);
        }
    }

    private static boolean holds(Condition condition) {
        try {
            return condition.holds();
        } catch (IOException notYet) {
            return false;
        }
    }

    /** Sends one command on a new connection, and returns the words of the reply with spaces between them. */
    static String ask(int port, String command) throws IOException {
        try (RespClient client = ServerProcess.connect(port)) {
            return show(client.call(command.split(" ", -1)));
        }
    }

    static String show(RespValue reply) {
        if (reply instanceof RespValue.Aggregate aggregate) {
            return aggregate.items().stream().map(SentinelProcess::show).collect(Collectors.joining(" "));
        }
        return reply.toString().replaceFirst("(?s)^\\w+\\[\\w+=(.*)]$", "$1");
    }

    String ask(String command) throws IOException {
        return ask(port, command);
    }

    int masterPort() throws IOException {
        return Integer.parseInt(ask("SENTINEL GET-MASTER-ADDR-BY-NAME main").split(" ", -1)[1]);
    }

    /** Kills the process that runs, if one does, and starts a program on the same file. */
    void start(Path program) throws IOException {
        close();
        process = new ProcessBuilder(program.toString(), file.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    void awaitReady() throws IOException {
        await("the Sentinel answers", () -> !process.isAlive() || !ask("PING").isEmpty());
        assertTrue(process.isAlive(), log());
    }

    /** Waits until it is in touch with so many replicas, all linked to the master, and other Sentinels. */
    void awaitGroup(int replicas, int peers) {
        await(
                "the group is known",
                () -> count("REPLICAS", "flags slave ") == replicas
                        && count("REPLICAS", "master-link-status ok") == replicas
                        && count("SENTINELS", "flags sentinel ") == peers);
    }

    private int count(String subcommand, String text) throws IOException {
        return ask("SENTINEL " + subcommand + " main").split(text, -1).length - 1;
    }

    String log() throws IOException {
        return Files.readString(folder.resolve("log"));
    }

    @Override
    public void close() {
        if (process != null) {
            process.destroyForcibly().onExit().join();
        }
    }
}
