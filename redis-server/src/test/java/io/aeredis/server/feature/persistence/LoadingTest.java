package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.StartupException;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.FeatureContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LoadingTest extends FolderTestBase {
    @Test
    void keysThatExpiredMeanwhileAreLeftOut() {
        TestServer server = start();
        server.advanceMillis(-5000);
        server.connect().run("SET gone 1 PX 1000", "SET kept 2 PX 9000", "SAVE");
        TestClient client = start().connect().expect("KEYS *", "[kept]").expect("PTTL kept", ":4000");
        assertEquals("1", client.info("rdb_last_load_keys_expired"));
        assertEquals("1", client.info("rdb_last_load_keys_loaded"));
    }

    @Test
    void clientsSeeTheProgressAndMayShutDownWithoutHarmToTheFile() throws IOException {
        start("rdbcompression", "no").connect().run("DEBUG POPULATE 2000 key 1000", "SAVE");
        byte[] saved = Files.readAllBytes(file());
        CompletableFuture<FeatureContext> installed = new CompletableFuture<>();
        CompletableFuture<TestServer> starting = CompletableFuture.supplyAsync(() ->
                new TestServer(installed::complete, "dir", folder.toString(), "save", "1 1", "key-load-delay", "5000"));
        FeatureContext context = installed.join();
        String port = CompletableFuture.supplyAsync(
                        () -> context.info().read("server").get("tcp_port"), context.loop())
                .join();
        try (TestClient client = new TestClient(new InetSocketAddress("127.0.0.1", Integer.parseInt(port)))) {
            client.expect("GET key:0", "-LOADING Redis is loading the dataset in memory");
            assertEquals("1", client.info("loading"));
            assertEquals(Integer.toString(saved.length), client.info("loading_total_bytes"));
            TestServer.await(() -> Double.parseDouble(client.info("loading_loaded_perc")) > 0);
            client.send("SHUTDOWN SAVE");
            client.expectClosed();
        }
        starting.join().close();
        assertArrayEquals(saved, Files.readAllBytes(file()));
    }

    @Test
    void aDamagedFileStopsTheStartAndIsLeftAlone() throws IOException {
        start().connect().run("DEBUG POPULATE 100", "SAVE");
        byte[] whole = Files.readAllBytes(file());
        byte[] flipped = whole.clone();
        flipped[whole.length / 2] ^= 1;
        for (byte[] damaged : List.of(flipped, Arrays.copyOf(whole, whole.length / 2), new byte[0])) {
            Files.write(file(), damaged);
            String message = assertThrows(StartupException.class, () -> start("save", "1 1"))
                    .getMessage();
            assertTrue(message.contains("dump.rdb") && message.contains("offset"), message);
            assertArrayEquals(damaged, Files.readAllBytes(file()));
            assertEquals(List.of("dump.rdb"), fileNames());
        }
    }

    @Test
    void aKeyInADatabaseThatIsMissingStopsTheStart() {
        start().connect().run("SELECT 5", "SET a 1", "SAVE");
        String message = assertThrows(StartupException.class, () -> start("databases", "5"))
                .getMessage();
        assertTrue(message.contains("database 5"), message);
    }
}
