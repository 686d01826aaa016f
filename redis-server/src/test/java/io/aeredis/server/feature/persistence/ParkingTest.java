package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.Writes;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Commands on a key that would take long to save. */
class ParkingTest extends FolderTestBase {
    private static final int ELEMENTS = 600;

    private TestServer server;
    private TestClient client;

    /** The list is longer than what may wait for the writer, so a stalled snapshot stops inside it. */
    @BeforeEach
    void createHugeList() {
        server = start();
        client = server.connect().run("SET small 1");
        Writes.pipeline(client, Collections.nCopies(ELEMENTS, "RPUSH huge " + "e".repeat(8000)));
    }

    @Test
    void aWriteWaitsWhileOthersAreServed() {
        client.run(STALL, "BGSAVE");
        TestClient parked = parkedOn("RPUSH huge more", "rpush");
        parked.send("GET small");
        client.expect("INCR small", ":2").expect("LLEN huge", ":" + ELEMENTS);
        client.run("FLUSHALL");
        assertEquals(":1", parked.read());
        assertEquals("nil", parked.read());
        assertEquals(List.of(), fileNames());
    }

    @Test
    void aTransactionDoesNotWait() {
        client.run(STALL, "BGSAVE", "MULTI", "RPUSH huge more").expect("EXEC", "[:" + (ELEMENTS + 1) + "]");
    }

    @Test
    void readingAGroupCountsAsAWrite() {
        client.run("DEL huge", "XGROUP CREATE x g 0 MKSTREAM");
        Writes.pipeline(client, Collections.nCopies(ELEMENTS, "XADD x * f " + "e".repeat(8000)));
        client.run(STALL, "BGSAVE");
        parkedOn("XREADGROUP GROUP g c COUNT 1 STREAMS x >", "xreadgroup");
        client.expect("XINFO CONSUMERS x g", "[]");
    }

    @Test
    void aWriteThatWaitsAtShutdownIsNotAcknowledged() {
        client.run(STALL, "BGSAVE");
        TestClient parked = parkedOn("RPUSH huge more", "rpush");
        client.sendRaw("CONFIG SET rdb-key-save-delay 0\r\nSHUTDOWN SAVE\r\n");
        parked.expectClosed();
        start().connect().expect("LLEN huge", ":" + ELEMENTS);
    }

    @Test
    void writesRunAfterTheKeyIsSavedEvenIfTheirSenderHasStoppedSending() throws IOException {
        try (Socket socket = new Socket("127.0.0.1", server.port())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream()
                    .write("BGSAVE\r\nRPUSH huge a\r\nRPUSH huge b\r\n".getBytes(StandardCharsets.UTF_8));
            socket.shutdownOutput();
            assertEquals(
                    "+Background saving started\r\n:601\r\n:602\r\n",
                    new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8));
        }
        awaitInfo(client, "rdb_bgsave_in_progress", "0");
        start().connect().expect("LLEN huge", ":" + ELEMENTS);
    }

    private TestClient parkedOn(String command, String name) {
        TestClient parked = server.connect();
        parked.send(command);
        TestServer.await(() -> client.call("CLIENT LIST").contains("cmd=" + name));
        return parked;
    }
}
