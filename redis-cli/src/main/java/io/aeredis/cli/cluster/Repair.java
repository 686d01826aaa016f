package io.aeredis.cli.cluster;

import io.aeredis.cli.io.Abort;
import io.aeredis.cli.options.Option;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Predicate;

/** Mends open, unserved and shared slots, always by bringing a slot's keys together on one master. */
final class Repair {
    private final Cluster cluster;
    private final Report report;
    private final SlotMover mover;
    private boolean changedSomething;

    Repair(Cluster cluster) {
        this.cluster = cluster;
        report = cluster.report();
        mover = new SlotMover(cluster, true);
    }

    boolean hasChangedSomething() {
        return changedSomething;
    }

    /** Returns the masters that claim the slot or have keys of it. */
    List<Node> holders(int slot) {
        return mastersThat(node -> node.slots().get(slot) || node.keysIn(slot) > 0);
    }

    /** Returns whether the user agreed to all of it. */
    boolean cover(BitSet uncovered) {
        requireAllMasters("slots coverage");
        report.step("Fixing slots coverage...");
        List<BitSet> byHolders = List.of(new BitSet(), new BitSet(), new BitSet());
        uncovered.stream()
                .forEach(
                        slot -> byHolders.get(Math.min(holders(slot).size(), 2)).set(slot));
        boolean empty = cover(byHolders.get(0), "no keys across the cluster", "covering with a random node");
        boolean single = cover(byHolders.get(1), "keys in just one node", "covering with those nodes");
        return cover(byHolders.get(2), "keys in multiple nodes", "moving keys into a single node") && empty && single;
    }

    void unite(int slot, List<Node> holders) {
        report.step("Fixing multiple owners for slot " + slot + "...");
        Node owner = withMostKeys(holders, slot);
        report.step("Setting slot " + slot + " owner: " + owner);
        claim(owner, slot);
        gather(slot, holders, owner);
    }

    /** Finishes or undoes a migration. */
    void closeSlot(int slot) {
        requireAllMasters("open slots");
        report.step("Fixing open slot " + slot);
        List<Node> holders = holders(slot);
        holders.stream()
                .filter(node -> !node.slots().get(slot))
                .forEach(node ->
                        report.warning("*** Found keys about slot " + slot + " in non-owner node " + node + "!"));
        List<Node> migrating = mastersThat(node -> node.self().migrating().containsKey(slot));
        List<Node> importing = mastersThat(node -> node.self().importing().containsKey(slot));
        report.partial(migrating.isEmpty() ? "" : "Set as migrating in: " + Report.listed(migrating) + "\n");
        report.partial(importing.isEmpty() ? "" : "Set as importing in: " + Report.listed(importing) + "\n");
        Node owner = holders.size() == 1 && holders.get(0).slots().get(slot) ? holders.get(0) : elect(slot);
        changedSomething = true;
        if (holders.size() == 1 && migrating.equals(List.of(owner)) && !importing.isEmpty()) {
            resume(slot, owner, importing);
        } else if (holders.size() == 1 && migrating.equals(List.of(owner))) {
            report.step("Case 4: Closing slot " + slot + " on " + owner);
            owner.closeSlot(slot);
        } else {
            report.step("Case 2: Moving all the " + slot + " slot keys to its owner " + owner);
            owner.closeSlot(slot);
            gather(
                    slot,
                    mastersThat(node -> holders.contains(node) || migrating.contains(node) || importing.contains(node)),
                    owner);
            mastersThat(node -> !node.equals(owner)).forEach(node -> mover.tellOwner(node, slot, owner));
        }
    }

    /** No key has moved yet. */
    private void resume(int slot, Node owner, List<Node> importing) {
        Optional<Node> target = cluster.find(owner.self().migrating().get(slot)).filter(importing::contains);
        if (target.isEmpty()) {
            report.step("Case 3: Closing slot " + slot + " on both migrating and importing nodes.");
            owner.closeSlot(slot);
        } else {
            String move = "Moving slot " + slot + " from " + owner + " to " + target.get();
            report.step(
                    importing.size() == 1
                            ? "Case 1: " + move
                            : "Case 3: " + move + " and closing it on all the other importing nodes.");
            mover.move(slot, owner, target.get());
        }
        importing.forEach(node -> node.closeSlot(slot));
    }

    private Node elect(int slot) {
        report.step("No single clear owner for the slot, selecting an owner by # of keys...");
        Node owner = withMostKeys(cluster.masters(), slot);
        report.warning("*** Configuring " + owner + " as the slot owner");
        claim(owner, slot);
        return owner;
    }

    private boolean cover(BitSet slots, String finding, String remedy) {
        if (slots.isEmpty()) {
            return true;
        }
        report.line("The following uncovered slots have " + finding + ":\n" + NodeLine.ranges(slots));
        // As in Redis, --cluster-yes does not answer this, since it may give up a master's data.
        if (!report.confirm("Fix these slots by " + remedy + "?")) {
            return false;
        }
        List<Node> masters = cluster.masters();
        slots.stream().forEach(slot -> {
            List<Node> holders = holders(slot);
            Node owner = holders.isEmpty()
                    ? masters.get(ThreadLocalRandom.current().nextInt(masters.size()))
                    : withMostKeys(holders, slot);
            report.step("Covering slot " + slot + (holders.size() > 1 ? " moving keys to " : " with ") + owner);
            claim(owner, slot);
            gather(slot, holders, owner);
        });
        return true;
    }

    /** A node lets MIGRATE take keys of a slot that is not its own only while it imports that slot. */
    private void gather(int slot, List<Node> sources, Node owner) {
        for (Node source : sources) {
            if (!source.equals(owner)) {
                source.forgetSlot(slot);
                source.setSlot(slot, "NODE", owner);
                source.setSlot(slot, "IMPORTING", owner);
                mover.moveKeys(slot, source, owner);
                report.step("Setting " + slot + " as STABLE in " + source);
                source.closeSlot(slot);
            }
        }
    }

    private void claim(Node owner, int slot) {
        owner.claim(slot);
        changedSomething = true;
    }

    private Node withMostKeys(List<Node> candidates, int slot) {
        return candidates.stream()
                .max(Comparator.<Node>comparingLong(node -> node.keysIn(slot))
                        .thenComparing(node -> node.slots().get(slot)))
                .orElseThrow(() -> report.failure("[ERR] Can't select a slot owner. Impossible to fix."));
    }

    private List<Node> mastersThat(Predicate<Node> condition) {
        return cluster.masters().stream().filter(condition).toList();
    }

    private void requireAllMasters(String subject) {
        if (cluster.masters().isEmpty()) {
            throw report.failure("[ERR] No master can be reached.");
        }
        if (cluster.unreachableMasters() > 0 && !cluster.options().has(Option.DESPITE_UNREACHABLE)) {
            report.warning("*** Fixing " + subject + " with " + cluster.unreachableMasters() + " unreachable masters is"
                    + " dangerous: their slots would go to other nodes, without their keys. To do that all the same,"
                    + " use the --cluster-fix-with-unreachable-masters option.");
            throw Abort.silently();
        }
    }
}
