package io.aeredis.it.benchmark;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;

/** The result of one run of redis-benchmark. */
record Load(double perSecond, double p99Millis, double worstMillis, double cpuMicrosPerRequest) {
    private static final int CLIENTS = 50;

    /** Sends a command, in which each {@code __rand_int__} becomes a random number below {@code range}. */
    static Load run(ServerProcess server, int requests, int range, int pipeline, String command) throws IOException {
        Path program = Programs.installed("redis-benchmark")
                .orElseThrow(() -> new IOException("redis-benchmark is not installed"));
        List<String> words = new ArrayList<>(List.of(program.toString()));
        String options =
                "--csv -p " + server.port() + " -c " + CLIENTS + " -n " + requests + " -r " + range + " -P " + pipeline;
        words.addAll(List.of((options + " " + command).split(" ")));
        Duration cpuBefore = server.cpuTime();
        Process process = new ProcessBuilder(words).redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
        if (process.onExit().join().exitValue() != 0) {
            throw new IOException("redis-benchmark failed: " + output);
        }
        double cpuMicros = server.cpuTime().minus(cpuBefore).toNanos() / 1000.0;
        // The columns are: test, rps, and the latency's mean, min, p50, p95, p99 and max. The first may hold commas.
        String[] columns = output.replace("\"", "").split(",", -1);
        int last = columns.length - 1;
        return new Load(
                Double.parseDouble(columns[last - 6]),
                Double.parseDouble(columns[last - 1]),
                Double.parseDouble(columns[last]),
                cpuMicros / requests);
    }

    /** Sends numbered commands in batches, and fails on any error. */
    static void send(ServerProcess server, int count, IntFunction<String> command) throws IOException {
        int batch = 1000;
        try (RespClient client = server.connect()) {
            for (int first = 0; first < count; first += batch) {
                int end = Math.min(first + batch, count);
                for (int n = first; n < end; n++) {
                    client.send(List.of(command.apply(n).split(" ")));
                }
                for (int n = first; n < end; n++) {
                    if (client.read() instanceof RespValue.Failure failure) {
                        throw new IOException(command.apply(n) + ": " + failure.text());
                    }
                }
            }
        }
    }
}
