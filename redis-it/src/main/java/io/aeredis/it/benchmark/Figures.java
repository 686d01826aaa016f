package io.aeredis.it.benchmark;

import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** What has been measured on one server, over all rounds. */
final class Figures {
    static final String MEAN = "Geometric mean";

    private static final String RATE = ", requests/s";
    private static final String P99 = ", p99 ms";
    private static final String CPU = ", CPU us/request";

    private final Set<String> loads = new LinkedHashSet<>();
    private final Map<String, List<Double>> samples = new LinkedHashMap<>();
    private final Set<String> workloads = new LinkedHashSet<>();

    void add(String name, double value) {
        samples.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
    }

    void add(String workload, Load load) {
        add(workload + RATE, load.perSecond());
        add(workload + P99, load.p99Millis());
        add(workload + CPU, load.cpuMicrosPerRequest());
        loads.add(workload);
    }

    /** Adds a load that counts towards the mean and the chart. */
    void addWorkload(String workload, Load load) {
        workloads.add(workload);
        add(workload, load);
    }

    void addResident(String when, ServerProcess server) throws IOException {
        add("RSS " + when + ", MB", server.residentBytes() / 1e6);
    }

    /** Returns the throughput of each workload over that of Redis, and then their geometric mean; or nothing. */
    Map<String, Double> workloadRatios(Figures redis) {
        Map<String, Double> ratios = new LinkedHashMap<>();
        workloads.forEach(name -> ratios.put(name, median(name + RATE) / redis.median(name + RATE)));
        ratios.values().stream().mapToDouble(Math::log).average().ifPresent(mean -> ratios.put(MEAN, Math.exp(mean)));
        return ratios;
    }

    /** Returns Markdown tables of the medians and their ratios: one of the loads, and one of all else. */
    String tablesBeside(Figures redis) {
        StringBuilder text = new StringBuilder();
        Set<String> others = new LinkedHashSet<>(samples.keySet());
        if (!loads.isEmpty()) {
            text.append("| Load | Requests/s | Redis | Ratio | p99 ms | Redis | CPU us/request | Redis |\n");
            text.append("|---|--:|--:|--:|--:|--:|--:|--:|\n");
            for (String load : loads) {
                row(
                        text,
                        load,
                        pair(load + RATE, redis),
                        ratio(load + RATE, redis),
                        pair(load + P99, redis),
                        pair(load + CPU, redis));
                List.of(RATE, P99, CPU).forEach(suffix -> others.remove(load + suffix));
            }
            text.append('\n');
        }
        if (!others.isEmpty()) {
            text.append("| Figure | Aeredis | Redis | Ratio |\n|---|--:|--:|--:|\n");
            others.forEach(name -> row(text, name, pair(name, redis), ratio(name, redis)));
        }
        return text.toString();
    }

    private static void row(StringBuilder text, String... cells) {
        text.append("| ").append(String.join(" | ", cells)).append(" |\n");
    }

    private String pair(String name, Figures redis) {
        return spell(median(name)) + " | " + (redis.samples.containsKey(name) ? spell(redis.median(name)) : "");
    }

    private String ratio(String name, Figures redis) {
        return redis.samples.containsKey(name) ? spell(median(name) / redis.median(name)) : "";
    }

    private double median(String name) {
        List<Double> sorted = samples.get(name).stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    private static String spell(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : "%.2f", value);
    }
}
