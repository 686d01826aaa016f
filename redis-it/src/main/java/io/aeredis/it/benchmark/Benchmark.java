package io.aeredis.it.benchmark;

import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Runs scenarios on this server and on the installed Redis in turn, and prints the medians and their ratios. */
final class Benchmark {
    private static final String USAGE = "Usage: redis-it/benchmark [rounds] "
            + Arrays.toString(Scenario.values()).toLowerCase(Locale.ROOT).replace(",", " |") + " ...";

    private Benchmark() {}

    public static void main(String[] arguments) {
        int rounds = 3;
        Set<Scenario> scenarios = EnumSet.noneOf(Scenario.class);
        try {
            for (String argument : arguments) {
                if (argument.matches("[1-9]\\d?")) {
                    rounds = Integer.parseInt(argument);
                } else {
                    scenarios.add(Scenario.valueOf(argument.toUpperCase(Locale.ROOT)));
                }
            }
            compare(scenarios.isEmpty() ? EnumSet.allOf(Scenario.class) : scenarios, rounds);
        } catch (IllegalArgumentException | IOException e) {
            System.err.println(e instanceof IOException ? e.getMessage() : USAGE);
            System.exit(1);
        }
    }

    private static void compare(Set<Scenario> scenarios, int rounds) throws IOException {
        Path redis =
                Programs.installed("redis-server").orElseThrow(() -> new IOException("redis-server is not installed"));
        Path aeredis = Programs.own("redis-server");
        // The very first start finishes the build, which is not what is being measured.
        new ServerProcess(aeredis).close();
        Figures own = new Figures();
        Figures other = new Figures();
        for (Scenario scenario : scenarios) {
            for (int round = 1; round <= rounds; round++) {
                System.err.println(scenario + ", round " + round + " of " + rounds);
                scenario.compare(new Contender(aeredis, own), new Contender(redis, other));
            }
        }
        System.out.print(own.tablesBeside(other));
        Map<String, Double> ratios = own.workloadRatios(other);
        if (!ratios.isEmpty()) {
            Path chart = Path.of(System.getProperty("aeredis.home"), "redis-it", "target", "throughput.svg");
            Files.writeString(chart, Chart.draw(ratios));
            System.out.printf(
                    Locale.ROOT, "Geometric mean of the workloads: %.2f. Chart: %s%n", ratios.get(Figures.MEAN), chart);
        }
    }
}
