package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LogWriter;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.config.Config;
import io.aeredis.server.spi.FeatureContext;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Feeds a writer that only takes notes, under {@code appendfsync always}. */
class LogFeedTest {
    private final List<String> steps = new CopyOnWriteArrayList<>();
    private volatile boolean fails;
    private LogFeed feed;
    private final TestServer server = new TestServer(this::install);
    private final TestClient client = server.connect();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theWritesOfATurnShareOneSyncAheadOfTheirReplies() {
        client.sendRaw("INCR a\r\nINCR a\r\n");
        assertEquals(":1", client.read());
        assertEquals(List.of("append", "append", "sync"), steps);
    }

    @Test
    void whatIsNotSyncedIsNotAcknowledged() {
        TestClient blocked = server.connect();
        blocked.send("BLPOP list 0");
        TestServer.await(() -> client.info("blocked_clients").equals("1"));
        fails = true;
        client.send("RPUSH list a");
        client.expectClosed();
        blocked.expectClosed();
        assertEquals("Errors writing to the AOF file: broken", server.inside(context -> feed.writeObstacle()));
        fails = false;
        TestServer.await(() -> server.inside(context -> feed.writeObstacle() == null));
        assertEquals(List.of("append", "append", "sync"), steps);
    }

    @Test
    void aBlockedClientWithAFullSocketIsSyncedAsSoonAsItIsServed() {
        client.run("SETRANGE big 30000000 x");
        server.connect().sendRaw("GET big\r\nBLPOP list 0\r\n");
        TestServer.await(() -> client.info("blocked_clients").equals("1"));
        steps.clear();
        client.sendRaw("RPUSH list a\r\nINCR a\r\n");
        assertEquals(List.of(":1", ":1"), List.of(client.read(), client.read()));
        assertEquals(List.of("append", "append", "sync", "append", "sync"), steps);
    }

    private void install(FeatureContext context) {
        LogSettings settings = new LogSettings(new Config(Optional.empty(), List.of()));
        settings.sync.set(LogSettings.Sync.ALWAYS);
        feed = new LogFeed(context, settings, null);
        feed.attach(new NotingWriter());
    }

    private final class NotingWriter implements LogWriter {
        private long unwritten;

        @Override
        public void append(int database, Slice command, long epochSeconds) {
            steps.add("append");
            unwritten += command.length();
        }

        @Override
        public void flush(boolean syncs) throws IOException {
            if (unwritten > 0) {
                if (fails) {
                    throw new IOException("broken");
                }
                steps.add(syncs ? "sync" : "write");
                unwritten = 0;
            }
        }

        @Override
        public boolean syncInBackground() {
            return steps.add("background");
        }

        @Override
        public IOException backgroundFailure() {
            return null;
        }

        @Override
        public long unwrittenBytes() {
            return unwritten;
        }

        @Override
        public int pendingSyncs() {
            return 0;
        }
    }
}
