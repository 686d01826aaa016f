package io.aeredis.server.feature.replication;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LinkFaultsTest extends GroupTestBase {
    private static final String ID = "a".repeat(40);
    private static final String MARK = "m".repeat(40);
    private static final String GREETING = "+PONG\r\n+OK\r\n+OK\r\n";

    @Test
    void aTransferThatEndsAtAnyByteLeavesTheOldData() throws IOException {
        String snapshot = snapshot();
        for (String load : List.of("disabled", "swapdb")) {
            Node replica = start("repl-diskless-load", load);
            replica.client().run("SET old data");
            String header = GREETING + "\n+FULLRESYNC " + ID + " 0\r\n\n$EOF:" + MARK + "\r\n";
            String transfer = snapshot + MARK;
            try (ServerSocket master = listenFor(replica)) {
                for (int cut = 0; cut < transfer.length(); cut++) {
                    serve(master, header + transfer.substring(0, cut));
                    replica.client().expect("KEYS *", "[old]");
                }
                serve(master, header + transfer);
                TestServer.await(() -> replica.client().call("KEYS *").equals("[new]"));
            }
        }
    }

    @Test
    void aStreamThatEndsAtAnyByteIsResumedAfterItsLastWholeUnit() throws IOException {
        String unit = Stream.of("MULTI", "INCR n", "SELECT 1", "INCR n", "SELECT 0", "EXEC")
                .map(command -> LinkText.encode(List.of(command.split(" ", -1))))
                .collect(Collectors.joining());
        String snapshot = snapshot();
        Node replica = start();
        try (ServerSocket master = listenFor(replica)) {
            serve(master, GREETING + "+FULLRESYNC " + ID + " 0\r\n$" + snapshot.length() + "\r\n" + snapshot);
            for (int cut = 0; cut < unit.length(); cut++) {
                String heard = serve(master, GREETING + "+CONTINUE\r\n" + unit + unit.substring(0, cut));
                assertTrue(
                        heard.contains(
                                LinkText.encode(List.of("PSYNC", ID, Integer.toString(cut * unit.length() + 1)))),
                        heard);
                replica.client().expect("GET n", Integer.toString(cut + 1));
            }
        }
    }

    @Test
    void aStalledReplicaHoldsUpNoWriteAndIsDroppedAtItsLimit() {
        Node master = start("rdbcompression", "no", "client-output-buffer-limit", "replica 2mb 0 0");
        master.client().run("DEBUG POPULATE 4000 key 10000", "SELECT 1", "SETRANGE huge 1000000 end");
        TestClient stalled = master.server().connect().run("REPLCONF capa eof", "PSYNC ? -1");
        master.client().run("APPEND huge more");
        assertEquals("1", master.client().info("rdb_bgsave_in_progress"));
        for (int i = 0; i < 30; i++) {
            master.client().run("SET k " + "v".repeat(100_000));
        }
        master.awaitLog("closed for overcoming of output buffer limits");
        master.awaitInfo("rdb_bgsave_in_progress", "0");
        stalled.close();
    }

    @Test
    void aShutdownWaitsForALaggingReplicaAndCanBeAborted() {
        Node master = start();
        Node replica = start().follow(master);
        replica.client().run("CLIENT PAUSE 600000 WRITE");
        TestClient operator = master.server().connect().run("INCR n");
        operator.send("SHUTDOWN");
        master.awaitInfo("blocked_clients", "1");
        master.client().run("SHUTDOWN ABORT", "INCR n");
        assertEquals("-ERR Errors trying to SHUTDOWN. Check logs.", operator.read());
        operator.send("SHUTDOWN");
        master.awaitInfo("blocked_clients", "1");
        replica.client().run("CLIENT UNPAUSE");
        operator.expectClosed();
        replica.client().expect("GET n", "2");
    }

    private String snapshot() throws IOException {
        startIn("source").client().run("SET new data", "SAVE");
        return Files.readString(folder.resolve("source/dump.rdb"), ISO_8859_1);
    }

    private static ServerSocket listenFor(Node replica) throws IOException {
        ServerSocket master = new ServerSocket(0, 4, InetAddress.getByName("127.0.0.1"));
        master.setSoTimeout(30_000);
        replica.client().run("REPLICAOF 127.0.0.1 " + master.getLocalPort());
        return master;
    }

    /** Sends the bytes to the next connection, and returns what the replica has said by the time that it hangs up. */
    private static String serve(ServerSocket master, String bytes) throws IOException {
        try (Socket link = master.accept()) {
            link.setSoTimeout(30_000);
            link.getOutputStream().write(bytes.getBytes(ISO_8859_1));
            link.shutdownOutput();
            return new String(link.getInputStream().readAllBytes(), ISO_8859_1);
        }
    }
}
