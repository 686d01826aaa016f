package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Starts servers on one data folder. */
abstract class FolderTestBase {
    /** Keeps a snapshot from ever ending. */
    static final String STALL = "CONFIG SET rdb-key-save-delay 2000000000";

    @TempDir
    Path folder;

    private final List<TestServer> servers = new ArrayList<>();

    TestServer start(String... settings) {
        TestServer server = new TestServer(Stream.concat(Stream.of("dir", folder.toString()), Stream.of(settings))
                .toArray(String[]::new));
        servers.add(server);
        return server;
    }

    Path file() {
        return folder.resolve("dump.rdb");
    }

    List<String> fileNames() {
        return Stream.of(folder.toFile().list()).sorted().toList();
    }

    static void awaitInfo(TestClient client, String field, String value) {
        TestServer.await(() -> client.info(field).equals(value));
    }

    @AfterEach
    void stopServers() {
        for (TestServer server : servers) {
            server.close();
            assertEquals(
                    List.of(),
                    server.log().stream()
                            .filter(line -> line.contains("Internal error"))
                            .toList());
        }
    }
}
