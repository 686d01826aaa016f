package io.aeredis.cli.cluster;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Address;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.options.Option;
import java.util.Comparator;

/** --cluster add-node and del-node. */
final class Membership {
    private final Cluster cluster;
    private final Report report;

    Membership(Cluster cluster) {
        this.cluster = cluster;
        report = cluster.report();
    }

    void add(Address address, Address entry) {
        report.step("Adding node " + address + " to cluster " + entry);
        cluster.load(entry);
        if (!Check.passes(cluster)) {
            throw Abort.silently();
        }
        Node first = cluster.nodes().get(0);
        Node master = cluster.options().has(Option.AS_REPLICA) ? chooseMaster() : null;
        Node node = cluster.addEmpty(address);
        if (master == null) {
            copyFunctions(first, node);
        }
        report.step("Send CLUSTER MEET to node " + node + " to make it join the cluster.");
        node.meet(first);
        if (master != null) {
            cluster.awaitAgreement();
            report.step("Configure node as replica of " + master + ".");
            node.call("CLUSTER", "REPLICATE", master.id());
        }
        cluster.awaitReady();
        report.ok("New node added correctly.");
    }

    void remove(Address entry, String id) {
        report.step("Removing node " + id + " from cluster " + entry);
        cluster.load(entry);
        Node leaving = cluster.find(id).orElseThrow(() -> report.failure("[ERR] No such node ID " + id));
        if (leaving.slotCount() > 0) {
            throw report.failure("[ERR] Node " + leaving + " is not empty! Reshard data away and try again.");
        }
        report.step("Sending CLUSTER FORGET messages to the cluster...");
        cluster.nodes().remove(leaving);
        for (Node node : cluster.nodes()) {
            if (leaving.id().equals(node.self().master())) {
                Node master = withFewestReplicas();
                report.step(node + " as replica of " + master);
                node.call("CLUSTER", "REPLICATE", master.id());
                node.load();
            }
            node.call("CLUSTER", "FORGET", leaving.id());
        }
        report.step("Sending CLUSTER RESET SOFT to the deleted node.");
        leaving.call("CLUSTER", "RESET", "SOFT");
    }

    private Node chooseMaster() {
        String id = cluster.options().text(Option.MASTER_ID);
        if (id != null) {
            return cluster.find(id)
                    .filter(Node::isMaster)
                    .orElseThrow(() -> report.failure("[ERR] No such master ID " + id));
        }
        Node master = withFewestReplicas();
        report.line("Automatically selected master " + master);
        return master;
    }

    private Node withFewestReplicas() {
        return cluster.masters().stream()
                .min(Comparator.comparingInt(
                        master -> cluster.replicasOf(master).size()))
                .orElseThrow(() -> report.failure("[ERR] No master can be reached."));
    }

    private void copyFunctions(Node source, Node target) {
        report.step("Getting functions from cluster");
        RespValue dump = source.attempt("FUNCTION", "DUMP");
        if (dump instanceof RespValue.Failure failure) {
            report.step("Failed retrieving Functions from the cluster, skip this step as Redis version do not support"
                    + " function command (error = '" + failure.text() + "')");
            return;
        }
        report.step("Send FUNCTION LIST to " + target + " to verify there is no functions in it");
        if (!Replies.items(target.call("FUNCTION", "LIST")).isEmpty()) {
            throw report.failure(">>> New node already contains functions and can not be added to the cluster."
                    + " Use FUNCTION FLUSH and try again.\r");
        }
        report.step("Send FUNCTION RESTORE to " + target);
        target.call("FUNCTION", "RESTORE", Replies.text(dump));
    }
}
