package io.aeredis.cli.cluster;

import io.aeredis.cli.options.Option;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** --cluster check and fix. Each entry point tells whether the cluster is sound, or has been made so. */
final class Check {
    private final Cluster cluster;
    private final Report report;
    private final boolean fixes;
    private final Repair repair;

    private Check(Cluster cluster, boolean fixes) {
        this.cluster = cluster;
        this.fixes = fixes;
        report = cluster.report();
        repair = new Repair(cluster);
    }

    static boolean passes(Cluster cluster) {
        return new Check(cluster, false).run(true);
    }

    static boolean passesWithoutListing(Cluster cluster) {
        return new Check(cluster, false).run(false);
    }

    static boolean fix(Cluster cluster) {
        return new Check(cluster, true).run(true);
    }

    private boolean run(boolean listsNodes) {
        report.step("Performing Cluster Check (using node " + cluster.nodes().get(0) + ")");
        if (listsNodes) {
            cluster.nodes().forEach(node -> report.line(cluster.describe(node, "")));
        }
        boolean agreed = cluster.agrees();
        if (agreed) {
            report.ok("All nodes agree about slots configuration.");
        } else {
            report.error("[ERR] Nodes don't agree about configuration!");
        }
        boolean closed = checkOpenSlots();
        boolean covered = checkCoverage();
        boolean singlyOwned = !cluster.options().has(Option.SEARCH_OWNERS) || checkOwners();
        // A repair settles a disagreement too, once gossip has spread it.
        return (agreed || repair.hasChangedSomething()) && closed && covered && singlyOwned;
    }

    private boolean checkOpenSlots() {
        report.step("Check for open slots...");
        Set<Integer> open = new TreeSet<>();
        for (Node node : cluster.nodes()) {
            noteOpen(node, "migrating", node.self().migrating().keySet(), open);
            noteOpen(node, "importing", node.self().importing().keySet(), open);
        }
        if (open.isEmpty()) {
            return true;
        }
        report.error("[WARNING] The following slots are open: " + Report.listed(open) + ".");
        if (fixes) {
            open.forEach(repair::closeSlot);
        }
        return fixes;
    }

    private void noteOpen(Node node, String state, Set<Integer> slots, Set<Integer> all) {
        if (!slots.isEmpty()) {
            report.error("[WARNING] Node " + node + " has slots in " + state + " state " + Report.listed(slots) + ".");
            all.addAll(slots);
        }
    }

    private boolean checkCoverage() {
        report.step("Check slots coverage...");
        BitSet uncovered = new BitSet();
        uncovered.set(0, NodeLine.SLOT_COUNT);
        cluster.nodes().forEach(node -> uncovered.andNot(node.slots()));
        if (uncovered.isEmpty()) {
            report.ok("All 16384 slots covered.");
            return true;
        }
        report.error("[ERR] Not all 16384 slots are covered by nodes.\n");
        return fixes && repair.cover(uncovered);
    }

    private boolean checkOwners() {
        report.step("Check for multiple slot owners...");
        boolean sound = true;
        for (int slot = 0; slot < NodeLine.SLOT_COUNT; slot++) {
            List<Node> owners = repair.holders(slot);
            if (owners.size() > 1) {
                report.error("[WARNING] Slot " + slot + " has " + owners.size() + " owners:");
                owners.forEach(owner -> report.error("    " + owner));
                sound = fixes;
                if (fixes) {
                    repair.unite(slot, owners);
                }
            }
        }
        if (sound) {
            report.ok("No multiple owners found.");
        }
        return sound;
    }
}
