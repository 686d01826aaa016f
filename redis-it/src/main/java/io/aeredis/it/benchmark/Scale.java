package io.aeredis.it.benchmark;

import static io.aeredis.it.benchmark.Scenario.PIPELINE;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.ServerProcess;
import java.io.IOException;

/** Measures one server as it grows from about 5M keys to about 50M. Redis needs 7 GB for that. */
final class Scale {
    private static final int REQUESTS = 5_000_000;
    private static final String SET = "-d 32 -t set";

    private Scale() {}

    static void measure(ServerProcess server, Figures figures) throws IOException {
        long idleBytes = server.residentBytes();
        measure(server, figures, 5, idleBytes);
        measure(server, figures, 50, idleBytes);
    }

    private static void measure(ServerProcess server, Figures figures, int millions, long idleBytes)
            throws IOException {
        // As many random SETs as this reach 71% of the range, which is the wanted number of keys.
        int range = millions * 1_400_000;
        Load fill = Load.run(server, millions * 1_750_000, range, PIPELINE, SET);
        String size = " at " + millions + "M keys";
        try (RespClient client = server.connect()) {
            double keys = (double) ((RespValue.Int) client.call("DBSIZE")).value();
            figures.add("Keys" + size, keys);
            figures.add("Bytes of RSS a key" + size, (double) (server.residentBytes() - idleBytes) / keys);
        }
        Load get = Load.run(server, REQUESTS, range, PIPELINE, "-t get");
        Load set = Load.run(server, REQUESTS, range, PIPELINE, SET);
        figures.add("GET" + size + ", requests/s", get.perSecond());
        figures.add("SET" + size + ", requests/s", set.perSecond());
        figures.add(
                "Worst reply up to " + millions + "M keys, ms",
                Math.max(fill.worstMillis(), Math.max(get.worstMillis(), set.worstMillis())));
    }
}
