package io.aeredis.ae.net;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.Clock;
import io.aeredis.ae.EventLoop;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class ConnectorTest {
    private final List<String> outcomes = new ArrayList<>();
    private EventLoop loop;
    private Listener listener;

    @BeforeEach
    void listen() throws IOException {
        loop = new EventLoop(Clock.SYSTEM, failure -> outcomes.add(failure.toString()));
        listener = Listener.bind(new InetSocketAddress("127.0.0.1", 0), 10);
    }

    @AfterEach
    void close() throws IOException {
        listener.close();
        loop.close();
    }

    private Connector connect(String host, int port, String source, long timeoutMillis) {
        return Connector.connect(
                loop,
                new Connector.Route(host, port, source, timeoutMillis),
                connection -> {
                    outcomes.add(connection.remote().toString());
                    connection.close();
                },
                failure -> outcomes.add(failure.getClass().getSimpleName()));
    }

    private void expectOnly(String outcome) throws IOException {
        assertEquals(List.of(), outcomes);
        while (outcomes.isEmpty()) {
            loop.turn();
        }
        loop.turnWithoutWaiting();
        assertEquals(List.of(outcome), outcomes);
        outcomes.clear();
    }

    @Test
    void anAddressOrANameConnectsUnlessCancelled() throws IOException {
        connect("127.0.0.1", listener.endpoint().port(), "", 0).cancel();
        for (String host : List.of("127.0.0.1", "localhost")) {
            connect(host, listener.endpoint().port(), "127.0.0.1", 20_000);
            expectOnly(listener.endpoint().toString());
        }
    }

    @Test
    void aRefusalOrABadPortIsReportedOnce() throws IOException {
        try (SocketChannel notListening = SocketChannel.open().bind(new InetSocketAddress("127.0.0.1", 0))) {
            connect("127.0.0.1", notListening.socket().getLocalPort(), "", 20_000);
            expectOnly("ConnectException");
        }
        connect("127.0.0.1", -1, "", 20_000);
        expectOnly("IOException");
    }

    @Test
    void anAttemptEndsAtItsTimeout() throws IOException {
        // A listener that never accepts stops answering once its backlog is full.
        for (int i = 0; i < 100 && !outcomes.contains("SocketTimeoutException"); i++) {
            connect("127.0.0.1", listener.endpoint().port(), "", 50);
            while (outcomes.size() == i) {
                loop.turn();
            }
        }
        assertTrue(outcomes.contains("SocketTimeoutException"), outcomes::toString);
    }
}
