package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server as a process: its config file, its place in the background, and its descriptors. */
class OperationsIT {
    private static final Path SERVER = Programs.own("redis-server");
    private static final RespValue PONG = new RespValue.Status("PONG");

    @TempDir
    Path folder;

    @Test
    void aDaemonOutlivesItsParentAndKeepsRenamedCommands() throws IOException {
        int port = ServerProcess.freePort();
        Path file = Files.writeString(folder.resolve("redis.conf"), """
                daemonize yes
                appendonly yes
                rename-command SET Put
                rename-command flushall ""
                rename-command debug poke
                """);
        List<String> arguments = List.of(
                file.toString(),
                "--bind",
                "127.0.0.1",
                "--dir",
                folder.toString(),
                "--pidfile",
                "pid",
                "--logfile",
                "log",
                "-");
        for (int start = 0; start < 2; start++) {
            assertEquals(new Run(0, ""), Run.of(SERVER, arguments, "port " + port));
            ProcessHandle daemon = ProcessHandle.of(Long.parseLong(
                            Files.readString(folder.resolve("pid")).strip()))
                    .orElseThrow();
            try (RespClient client = ServerProcess.connect(port)) {
                assertEquals(
                        start == 0 ? RespValue.Nil.BULK : new RespValue.Bulk("v"), client.call("put", "k", "v", "GET"));
                assertTrue(client.call("SET", "k", "v").toString().contains("unknown command"));
                assertTrue(client.call("FLUSHALL").toString().contains("unknown command"));
                assertTrue(client.call("poke", "sleep", "0").toString().contains("DEBUG command not allowed"));
                assertEquals(new RespValue.Status("OK"), client.call("CONFIG", "REWRITE"));
                assertThrows(IOException.class, () -> client.call("SHUTDOWN"));
                await(() -> !Files.exists(folder.resolve("pid")));
            } finally {
                daemon.destroyForcibly();
            }
        }
    }

    @Test
    void aDaemonThatCannotStartSaysWhy() throws IOException {
        Run run = Run.of(SERVER, "--daemonize", "yes", "--bind", "127.0.0.1", "--nosuch", "1");
        assertEquals(new Run(1, "command line: 'nosuch': Bad directive or wrong number of arguments\n"), run);
    }

    @Test
    void tenThousandClientsAreServed() throws IOException {
        List<RespClient> clients = new ArrayList<>();
        try (ServerProcess server = new ServerProcess(SERVER, "--maxclients", "10100", "--tcp-backlog", "4096")) {
            assumeTrue(!server.log().contains("maxclients has been reduced"), "the limit on open files is too low");
            for (int i = 0; i < 10_000; i++) {
                clients.add(server.connect());
                clients.get(i).send(List.of("PING"));
                clients.get(i).flush();
            }
            for (RespClient client : clients) {
                assertEquals(PONG, client.read());
            }
            assertTrue(clients.get(0).call("INFO", "server").toString().contains("\nhz:80\r"));
        } finally {
            closeAll(clients);
        }
    }

    @Test
    void maxclientsFitsTheLimitAndRunningOutOfDescriptorsDoesNotSpin() throws IOException {
        assumeTrue(Files.exists(Path.of("/proc/self/limits")), "this is not Linux");
        // Open descriptors that the server does not know of make it run out before it reaches maxclients.
        Path program = Files.writeString(folder.resolve("confined"), """
                #!/bin/bash
                ulimit -n 100
                for i in {1..50}; do exec {spare}</dev/null; done
                exec '%s' "$@"
                """.formatted(SERVER));
        assertTrue(program.toFile().setExecutable(true));
        List<RespClient> clients = new ArrayList<>();
        try (ServerProcess server = new ServerProcess(program);
                RespClient first = server.connect()) {
            assertTrue(server.log().contains("maxclients has been reduced to 68"));
            assertTrue(
                    first.call("CONFIG", "SET", "maxclients", "69").toString().contains("try with 68"));
            long startNanos = System.nanoTime();
            for (int i = 0; i < 60; i++) {
                clients.add(server.connect());
            }
            await(() -> failedAccepts(server) >= 3);
            assertEquals(PONG, first.call("PING"));
            assertTrue(failedAccepts(server) <= 2 + (System.nanoTime() - startNanos) / 100_000_000, "tries in a row");
            closeAll(clients.subList(0, 59));
            assertEquals(PONG, clients.get(59).call("PING"));
        } finally {
            closeAll(clients);
        }
    }

    private static long failedAccepts(ServerProcess server) {
        try {
            return server.log()
                    .lines()
                    .filter(line -> line.contains("Accepting client connection"))
                    .count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void closeAll(List<RespClient> clients) throws IOException {
        for (RespClient client : clients) {
            client.close();
        }
    }

    private static void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(60);
        while (!condition.getAsBoolean()) {
            assertTrue(System.nanoTime() < deadline, "the condition never came true");
            LockSupport.parkNanos(10_000_000);
        }
    }
}
