package io.aeredis.cli.cluster;

import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.options.Option;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** --cluster info, check and fix. */
final class Check {
    private final Cluster cluster;
    private final Report report;
    private final boolean fixes;
    private final Repair repair;

    Check(Cluster cluster, boolean fixes) {
        this.cluster = cluster;
        this.fixes = fixes;
        report = cluster.report();
        repair = new Repair(cluster);
    }

    void printTotals() {
        long total = 0;
        for (Node master : cluster.masters()) {
            long keys = Replies.number(master.call("DBSIZE"));
            report.line(
                    master + " (" + master.id().substring(0, 8) + "...) -> " + keys + " keys | " + master.slotCount()
                            + " slots | " + cluster.replicasOf(master).size() + " slaves.");
            total += keys;
        }
        report.ok(total + " keys in " + cluster.masters().size() + " masters.");
        report.line(Numbers.average(total, NodeLine.SLOT_COUNT) + " keys per slot on average.");
    }

    /** Returns whether the cluster is sound, or has been made so. */
    boolean run(boolean listsNodes) {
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
        report.error("[WARNING] The following slots are open: " + Repair.listed(open) + ".");
        if (fixes) {
            open.forEach(repair::closeSlot);
        }
        return fixes;
    }

    private void noteOpen(Node node, String state, Set<Integer> slots, Set<Integer> all) {
        if (!slots.isEmpty()) {
            report.error("[WARNING] Node " + node + " has slots in " + state + " state " + Repair.listed(slots) + ".");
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
