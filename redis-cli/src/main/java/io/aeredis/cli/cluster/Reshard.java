package io.aeredis.cli.cluster;

import io.aeredis.cli.io.Abort;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** --cluster reshard. What the options leave out is asked for. */
final class Reshard {
    private final Cluster cluster;
    private final Options options;
    private final Report report;

    private record Move(int slot, Node source) {}

    Reshard(Cluster cluster) {
        this.cluster = cluster;
        options = cluster.options();
        report = cluster.report();
    }

    void run() {
        if (!Check.passes(cluster)) {
            throw new Abort("*** Please fix your cluster problems before resharding");
        }
        long count = options.number(Option.SLOTS);
        while (count <= 0 || (count > NodeLine.SLOT_COUNT && !options.has(Option.SLOTS))) {
            String answer = report.ask("How many slots do you want to move (from 1 to 16384)? ");
            count = answer.matches("\\d{1,5}") ? Long.parseLong(answer) : 0;
        }
        Node target = master(
                options.has(Option.TO) ? options.text(Option.TO) : report.ask("What is the receiving node ID? "));
        List<Node> sources = sources(target);
        if (sources.isEmpty()) {
            throw new Abort("*** No source nodes given, operation aborted.");
        }
        report.line("\nReady to move " + count + " slots.\n  Source nodes:");
        sources.forEach(source -> report.line(cluster.describe(source, "    ")));
        report.line("  Destination node:\n" + cluster.describe(target, "    ") + "\n  Resharding plan:");
        List<Move> plan = plan(sources, count);
        plan.forEach(move -> report.line("    Moving slot " + move.slot + " from " + move.source.id()));
        if (!options.has(Option.YES)
                && !report.ask("Do you want to proceed with the proposed reshard plan (yes/no)? ")
                        .equals("yes")) {
            throw Abort.silently();
        }
        SlotMover mover = new SlotMover(cluster, true);
        plan.forEach(move -> mover.move(move.slot, move.source, target));
    }

    /** Each source gives its lowest slots, in proportion to what it has. Only the largest share is rounded up. */
    private static List<Move> plan(List<Node> sources, long count) {
        long total = Math.max(sources.stream().mapToLong(Node::slotCount).sum(), 1);
        List<Move> plan = new ArrayList<>();
        long rounding = total - 1;
        for (Node source : sources.stream()
                .sorted(Comparator.comparingInt(Node::slotCount).reversed())
                .toList()) {
            long share = Math.min((count * source.slotCount() + rounding) / total, count - plan.size());
            source.slots().stream().limit(share).forEach(slot -> plan.add(new Move(slot, source)));
            rounding = 0;
        }
        return plan;
    }

    private List<Node> sources(Node target) {
        Iterator<String> given = options.has(Option.FROM)
                ? List.of(options.text(Option.FROM).split(",", -1)).iterator()
                : null;
        if (given == null) {
            report.line("""
                    Please enter all the source node IDs.
                      Type 'all' to use all the nodes as source nodes for the hash slots.
                      Type 'done' once you entered all the source nodes IDs.""");
        }
        Set<Node> sources = new LinkedHashSet<>();
        while (given == null || given.hasNext()) {
            String id = given == null ? report.ask("Source node #" + (sources.size() + 1) + ": ") : given.next();
            if (id.equals("all")) {
                return cluster.masters().stream()
                        .filter(node -> !node.equals(target))
                        .toList();
            } else if (id.equals("done")) {
                break;
            } else if (id.equalsIgnoreCase(target.id())) {
                report.error("*** It is not possible to use the target node as source node.");
            } else if (!id.isEmpty()) {
                sources.add(master(id));
            }
        }
        return List.copyOf(sources);
    }

    private Node master(String id) {
        return cluster.find(id)
                .filter(Node::isMaster)
                .orElseThrow(() -> report.failure(
                        "*** The specified node (" + id + ") is not known or not a master, please retry."));
    }
}
