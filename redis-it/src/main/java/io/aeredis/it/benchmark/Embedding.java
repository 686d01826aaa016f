package io.aeredis.it.benchmark;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.it.ServerProcess;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Measures servers inside this JVM. Redis has no such thing. */
final class Embedding {
    private static final int CYCLES = 500;
    private static final int SIDE_BY_SIDE = 50;

    private Embedding() {}

    static void measure(Figures figures) throws IOException {
        for (int cycle = 0; cycle < 2 * CYCLES; cycle++) {
            long startNanos = System.nanoTime();
            startAndPing().close();
            if (cycle >= CYCLES) {
                figures.add("Embedded start, PING and close when warm, ms", (System.nanoTime() - startNanos) / 1e6);
            }
        }
        long before = liveHeapBytes();
        List<RedisServer> servers = new ArrayList<>();
        while (servers.size() < SIDE_BY_SIDE) {
            servers.add(startAndPing());
        }
        figures.add("Heap of an idle embedded server, MB", (liveHeapBytes() - before) / 1e6 / SIDE_BY_SIDE);
        servers.forEach(RedisServer::close);
    }

    private static RedisServer startAndPing() throws IOException {
        RedisServer server = RedisServer.builder().start();
        try (RespClient client = ServerProcess.connect(server.port())) {
            client.call("PING");
        }
        return server;
    }

    private static long liveHeapBytes() {
        System.gc();
        return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
    }
}
