package io.aeredis.it.benchmark;

import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What has been measured on one server, over all rounds. */
final class Figures {
    private final Map<String, List<Double>> samples = new LinkedHashMap<>();

    void add(String name, double value) {
        samples.computeIfAbsent(name, unused -> new ArrayList<>()).add(value);
    }

    void add(String workload, Load load) {
        add(workload + ", requests/s", load.perSecond());
        add(workload + ", p99 ms", load.p99Millis());
        add(workload + ", CPU us/request", load.cpuMicrosPerRequest());
    }

    void addResident(String when, ServerProcess server) throws IOException {
        add("RSS " + when + ", MB", server.residentBytes() / 1e6);
    }

    /** Returns a Markdown table of the medians and their ratios. */
    String tableBeside(Figures redis) {
        StringBuilder table = new StringBuilder("| Figure | Aeredis | Redis | Ratio |\n|---|--:|--:|--:|\n");
        for (String name : samples.keySet()) {
            double own = median(name);
            if (!redis.samples.containsKey(name)) {
                table.append("| " + name + " | " + spell(own) + " | | |\n");
                continue;
            }
            double other = redis.median(name);
            table.append(String.format(
                    Locale.ROOT, "| %s | %s | %s | %.2f |\n", name, spell(own), spell(other), own / other));
        }
        return table.toString();
    }

    private double median(String name) {
        List<Double> sorted = samples.get(name).stream().sorted().toList();
        return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }

    private static String spell(double value) {
        return String.format(Locale.ROOT, value >= 100 ? "%,.0f" : "%.2f", value);
    }
}
