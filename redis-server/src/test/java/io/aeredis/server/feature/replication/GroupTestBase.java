package io.aeredis.server.feature.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Starts servers, each with a folder of its own, and links them. */
abstract class GroupTestBase {
    /** A server and a connection to it. */
    record Node(TestServer server, TestClient client) {
        Node follow(Node master) {
            client.run("REPLICAOF 127.0.0.1 " + master.server.port());
            return catchUp(master);
        }

        Node catchUp(Node master) {
            TestServer.await(() -> "up".equals(client.info("master_link_status"))
                    && Stream.of("master_replid", "master_repl_offset")
                            .allMatch(field -> client.info(field).equals(master.client.info(field))));
            return this;
        }

        void awaitInfo(String field, String value) {
            TestServer.await(() -> value.equals(client.info(field)));
        }

        void awaitLog(String part) {
            TestServer.await(() -> server.log().stream().anyMatch(line -> line.contains(part)));
        }

        void assertSameData(Node other) {
            client.expect("DEBUG DIGEST", other.client.call("DEBUG DIGEST"));
        }

        void assertSyncs(int full, int partial) {
            assertEquals(full + " " + partial, client.info("sync_full") + " " + client.info("sync_partial_ok"));
        }
    }

    @TempDir
    Path folder;

    private final List<TestServer> servers = new ArrayList<>();

    Node start(String... settings) {
        return startIn("node" + servers.size(), settings);
    }

    Node startIn(String name, String... settings) {
        Path own = folder.resolve(name);
        own.toFile().mkdir();
        TestServer server = new TestServer(Stream.concat(
                        Stream.of(
                                "dir",
                                own.toString(),
                                "repl-diskless-sync-delay",
                                "0",
                                "repl-ping-replica-period",
                                "3600"),
                        Stream.of(settings))
                .toArray(String[]::new));
        servers.add(server);
        return new Node(server, server.connect());
    }

    @AfterEach
    void stopServers() {
        for (TestServer server : servers) {
            server.close();
            assertEquals(
                    List.of(),
                    server.log().stream().filter(line -> line.contains("\tat ")).toList());
        }
    }
}
