package io.aeredis.cli.cluster;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Moves a slot between masters while clients use it. */
final class SlotMover {
    private final Cluster cluster;
    private final Options options;
    private final Report report;
    private final boolean verbose;

    SlotMover(Cluster cluster, boolean verbose) {
        this.cluster = cluster;
        this.verbose = verbose;
        options = cluster.options();
        report = cluster.report();
    }

    /** The target learns first, both times, so that a redirected client always finds a node that will serve it. */
    void move(int slot, Node source, Node target) {
        target.setSlot(slot, "IMPORTING", source);
        source.setSlot(slot, "MIGRATING", target);
        moveKeys(slot, source, target);
        target.setSlot(slot, "NODE", target);
        tellOwner(source, slot, target);
        for (Node other : cluster.masters()) {
            if (!other.equals(source) && !other.equals(target)) {
                tellOwner(other, slot, target);
            }
        }
        source.slots().clear(slot);
        target.slots().set(slot);
    }

    /** A master that has lost its last slot may have become a replica, and need not be told. */
    void tellOwner(Node node, int slot, Node owner) {
        RespValue reply = node.attempt("CLUSTER", "SETSLOT", Integer.toString(slot), "NODE", owner.id());
        if (!Replies.text(reply).startsWith("ERR Please use SETSLOT only with masters")) {
            node.require(reply);
        }
    }

    void moveKeys(int slot, Node source, Node target) {
        tell("Moving slot " + slot + " from " + source + " to " + target + ": ");
        while (true) {
            List<String> keys = Replies.texts(source.call(
                    "CLUSTER", "GETKEYSINSLOT", Integer.toString(slot), options.text(Option.MIGRATE_BATCH)));
            if (keys.isEmpty()) {
                break;
            }
            RespValue reply = source.attempt(Migrate.command(options, target, keys, List.of()));
            if (Replies.text(reply).contains("BUSYKEY")) {
                report.warning("\n*** Target key exists");
                if (!options.has(Option.REPLACE)) {
                    requireEqualValues(keys, source, target);
                }
                report.warning("*** Replacing target keys...");
                reply = source.attempt(Migrate.command(options, target, keys, List.of("REPLACE")));
            }
            report.partial(reply instanceof RespValue.Failure ? "\n" : "");
            source.require(reply);
            tell(".".repeat(keys.size()));
        }
        tell("\n");
    }

    private void requireEqualValues(List<String> keys, Node source, Node target) {
        report.warning("*** Checking key values on both nodes...");
        List<String> ours = digests(source, keys);
        List<String> theirs = digests(target, keys);
        List<String> different = IntStream.range(0, keys.size())
                .filter(i -> !ours.get(i).equals(theirs.get(i))
                        && !ours.get(i).matches("0+")
                        && !theirs.get(i).matches("0+"))
                .mapToObj(keys::get)
                .toList();
        if (!different.isEmpty()) {
            throw report.failure("*** Found " + different.size() + " key(s) in both source node and target node having"
                    + " different values.\n    Source node: " + source + "\n    Target node: " + target
                    + "\n    Keys(s):\n    - "
                    + String.join("\n    - ", different)
                    + "\nDelete one copy of each, or let the source's win with --cluster-replace.");
        }
    }

    /** A missing key's digest is all zeros. */
    private List<String> digests(Node node, List<String> keys) {
        RespValue reply = node.attempt(
                Stream.concat(Stream.of("DEBUG", "DIGEST-VALUE"), keys.stream()).toList());
        if (Replies.items(reply).size() != keys.size()) {
            throw report.failure(
                    "Node " + node + " replied with error:\n" + Replies.text(reply) + "\n*** Value check failed!");
        }
        return Replies.texts(reply);
    }

    private void tell(String text) {
        report.partial(verbose ? text : "");
    }
}
