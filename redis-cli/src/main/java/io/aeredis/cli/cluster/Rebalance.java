package io.aeredis.cli.cluster;

import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** --cluster rebalance. */
final class Rebalance {
    private final Cluster cluster;
    private final Options options;
    private final Report report;
    private final Map<Node, Double> weights = new LinkedHashMap<>();

    /** How many slots each master has beyond its share; negative where it lacks some. */
    private final Map<Node, Integer> surplus = new LinkedHashMap<>();

    Rebalance(Cluster cluster) {
        this.cluster = cluster;
        options = cluster.options();
        report = cluster.report();
    }

    void run() {
        double total = weigh();
        if (!Check.passesWithoutListing(cluster)) {
            throw report.failure("*** Please fix your cluster problems before rebalancing");
        }
        weights.forEach(
                (node, weight) -> surplus.put(node, node.slotCount() - (int) (NodeLine.SLOT_COUNT * weight / total)));
        double threshold = options.decimal(Option.THRESHOLD);
        if (threshold == 0 || surplus.keySet().stream().noneMatch(node -> isOff(node, threshold))) {
            report.warning(
                    "*** No rebalancing needed! All nodes are within the " + Numbers.fixed(threshold) + "% threshold.");
            return;
        }
        shareOutRemainder();
        List<Node> order = surplus.keySet().stream()
                .sorted(Comparator.comparing(surplus::get))
                .toList();
        report.step("Rebalancing across " + order.size() + " nodes. Total weight = " + Numbers.fixed(total));
        if (options.has(Option.VERBOSE)) {
            order.forEach(node -> report.line(node + " balance is " + surplus.get(node) + " slots"));
        }
        for (Node target : order) {
            for (int i = order.size() - 1; i >= 0 && surplus.get(target) < 0; i--) {
                transfer(order.get(i), target, Math.min(surplus.get(order.get(i)), -surplus.get(target)));
            }
        }
    }

    /** Returns the total weight. */
    private double weigh() {
        cluster.masters().stream()
                .filter(node -> node.slotCount() > 0 || options.has(Option.USE_EMPTY))
                .forEach(node -> weights.put(node, 1.0));
        for (String setting : options.weights()) {
            String[] parts = setting.split("=", 2);
            List<Node> named = cluster.masters().stream()
                    .filter(node -> node.id().startsWith(parts[0].toLowerCase(Locale.ROOT)))
                    .toList();
            if (named.isEmpty()) {
                throw report.failure("*** No such master node " + parts[0]);
            } else if (named.size() > 1 || !parts[1].matches("\\d{1,9}(\\.\\d*)?|\\.\\d+")) {
                throw report.failure("*** invalid input " + setting);
            }
            weights.replace(named.get(0), Double.valueOf(parts[1]));
        }
        double total =
                weights.values().stream().mapToDouble(Double::doubleValue).sum();
        if (total == 0 && !weights.isEmpty()) {
            throw report.failure("*** At least one master needs a weight above 0");
        }
        return total;
    }

    private boolean isOff(Node node, double percent) {
        return node.slotCount() == 0
                ? surplus.get(node) < -1
                : Math.abs(100.0 * surplus.get(node) / node.slotCount()) > percent;
    }

    /** Shares were rounded down. The slots left over go to masters that take slots anyway, never to one of weight 0. */
    private void shareOutRemainder() {
        int remainder = surplus.values().stream().mapToInt(Integer::intValue).sum();
        List<Node> takers = surplus.keySet().stream()
                .filter(node -> surplus.get(node) <= 0 && weights.get(node) > 0)
                .toList();
        for (int i = 0; i < remainder && !takers.isEmpty(); i++) {
            surplus.merge(takers.get(i % takers.size()), -1, Integer::sum);
        }
    }

    private void transfer(Node source, Node target, int count) {
        if (count <= 0) {
            return;
        }
        report.line("Moving " + count + " slots from " + source + " to " + target);
        SlotMover mover = new SlotMover(cluster, false);
        for (int slot : source.slots().stream().limit(count).toArray()) {
            if (!options.has(Option.SIMULATE)) {
                mover.move(slot, source, target);
            }
            report.partial("#");
        }
        report.line("");
        surplus.merge(source, -count, Integer::sum);
        surplus.merge(target, count, Integer::sum);
    }
}
