package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;

class GarbageIT {
    /** Holds 10 MB, which is more than the young generation, and stores nothing. */
    private static final String SCRIPT = "local t = {} for i = 1, 100 do t[i] = ('x'):rep(1e5) end return #t";

    @Test
    void garbageThatIsNoPageDoesNotFillTheHeap() throws IOException {
        try (ServerProcess server = new ServerProcess(Programs.own("redis-server"), Map.of("JAVA_OPTS", "-Xmx2g"));
                RespClient client = server.connect()) {
            for (int i = 0; i < 40; i++) {
                assertEquals(new RespValue.Int(100), client.call("EVAL", SCRIPT, "0"));
            }
            long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
            for (long used = heapUsed(client); used > 120 << 20; used = heapUsed(client)) {
                assertTrue(System.nanoTime() < deadline, used + " bytes stay in use");
                LockSupport.parkNanos(100_000_000);
            }
        }
    }

    private static long heapUsed(RespClient client) throws IOException {
        String info = ((RespValue.Bulk) client.call("INFO", "jvm")).text();
        return Long.parseLong(info.replaceFirst("(?s).*jvm_heap_used:(\\d+).*", "$1"));
    }
}
