package io.aeredis.it.benchmark;

import static io.aeredis.it.benchmark.Scenario.PIPELINE;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.ServerProcess;
import java.io.IOException;

/**
 * Compares this server with itself, at about 5M keys and at about 50M. The two take turns, since a shared machine's
 * speed drifts by more than they differ.
 */
final class Scale {
    private static final int SMALL_MILLIONS = 5;
    private static final int LARGE_MILLIONS = 50;
    private static final int TURNS = 7;
    private static final int REQUESTS = 2_000_000;

    private final ServerProcess server;
    private final int millions;
    private final Figures figures;
    private double worstMillis;

    private Scale(ServerProcess server, int millions, Figures figures) {
        this.server = server;
        this.millions = millions;
        this.figures = figures;
    }

    static void measure(Contender own) throws IOException {
        try (ServerProcess first = new ServerProcess(own.program());
                ServerProcess second = new ServerProcess(own.program())) {
            Scale small = new Scale(first, SMALL_MILLIONS, own.figures());
            Scale large = new Scale(second, LARGE_MILLIONS, own.figures());
            small.fill();
            large.fill();
            for (String command : new String[] {"GET", "SET"}) {
                for (int turn = 0; turn < TURNS; turn++) {
                    double ratio = large.rate(command) / small.rate(command);
                    own.figures().add(command + ", the larger server's rate over the smaller's", ratio);
                }
            }
            small.add("Worst reply, ms", small.worstMillis);
            large.add("Worst reply, ms", large.worstMillis);
        }
    }

    private void fill() throws IOException {
        long idleBytes = server.residentBytes();
        // As many random SETs as this reach 71% of the range, which is the wanted number of keys.
        run("SET", millions * 1_750_000);
        try (RespClient client = server.connect()) {
            double keys = (double) ((RespValue.Int) client.call("DBSIZE")).value();
            add("Keys", keys);
            add("Bytes of RSS a key", (double) (server.residentBytes() - idleBytes) / keys);
        }
    }

    private double rate(String command) throws IOException {
        double perSecond = run(command, REQUESTS).perSecond();
        add(command + ", requests/s", perSecond);
        return perSecond;
    }

    private Load run(String command, int requests) throws IOException {
        Load load = Load.run(server, requests, millions * 1_400_000, PIPELINE, "-d 32 -t " + command);
        worstMillis = Math.max(worstMillis, load.worstMillis());
        return load;
    }

    private void add(String name, double value) {
        figures.add(millions + "M keys: " + name, value);
    }
}
