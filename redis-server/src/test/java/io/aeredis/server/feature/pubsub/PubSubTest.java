package io.aeredis.server.feature.pubsub;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.util.List;
import org.junit.jupiter.api.Test;

class PubSubTest extends CommandTestBase {
    private final TestClient subscriber = server.connect();

    @Test
    void everyPublishAfterTheAcknowledgementIsDelivered() {
        for (int i = 0; i < 300; i++) {
            subscriber.expect("SUBSCRIBE c" + i, "[subscribe, c" + i + ", :" + (i + 1) + "]");
            client.expect("PUBLISH c" + i + " m", ":1");
            assertEquals("[message, c" + i + ", m]", subscriber.read());
        }
        subscriber.close();
        TestServer.await(() -> client.call("PUBSUB CHANNELS").equals("[]"));
    }

    @Test
    void patternsAndShardChannelsAreApart() {
        subscriber.expect("PSUBSCRIBE n*", "[psubscribe, n*, :1]").expect("SSUBSCRIBE news", "[ssubscribe, news, :1]");
        client.expect("SPUBLISH news a", ":1")
                .expect("PUBLISH news b", ":1")
                .expect("PUBSUB SHARDNUMSUB news x", "[news, :1, x, :0]");
        assertEquals(
                List.of("[smessage, news, a]", "[pmessage, n*, news, b]"),
                List.of(subscriber.read(), subscriber.read()));
        assertTrue(subscriber.expect("PING", "[pong, ]").call("GET k").startsWith("-ERR Can't execute 'get'"));
        subscriber.expect("UNSUBSCRIBE", "[unsubscribe, nil, :1]");
    }

    @Test
    void aMessageToOneselfFollowsTheWholeReply() {
        subscriber.run("HELLO 3", "SUBSCRIBE c", "MULTI", "PUBLISH c m", "PING").expect("EXEC", "[:1, +PONG]");
        assertEquals(">[message, c, m]", subscriber.read());
    }

    @Test
    void expiryOfAnUntouchedKeyIsAnnounced() {
        client.run("CONFIG SET notify-keyspace-events Egx")
                .expect("CONFIG GET notify-keyspace-events", "[notify-keyspace-events, gxE]");
        subscriber.run("SUBSCRIBE __keyevent@0__:expired");
        client.run("SET session v PX 10");
        server.advanceMillis(11);
        assertEquals("[message, __keyevent@0__:expired, session]", subscriber.read());
    }

    @Test
    void eventsComeInRedissOrder() {
        client.run("CONFIG SET notify-keyspace-events Kg$shnm");
        subscriber.run("SUBSCRIBE __keyspace@0__:k");
        client.run("GET k", "SET k v EX 9", "DEL k", "SADD k m", "SPOP k", "HSET k f v", "RENAME k other");
        for (String event : "keymiss new set expire del new sadd spop del new hset rename_from".split(" ")) {
            assertEquals("[message, __keyspace@0__:k, " + event + "]", subscriber.read());
        }
    }
}
