package io.aeredis.cli.cluster;

import io.aeredis.cli.connection.Address;
import io.aeredis.cli.options.Option;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** --cluster create. */
final class Creation {
    private static final int LEAST_MASTERS = 3;

    private final Cluster cluster;
    private final Report report;
    private final Map<Address, Node> nodes = new LinkedHashMap<>();

    Creation(Cluster cluster) {
        this.cluster = cluster;
        report = cluster.report();
    }

    void run(List<Address> addresses) {
        for (Address address : addresses) {
            Node node = cluster.addEmpty(address);
            if (!cluster.find(node.id()).orElseThrow().equals(node)) {
                throw report.failure("[ERR] Node " + address + " is named twice.");
            }
            nodes.put(address, node);
        }
        long replicas = cluster.options().number(Option.REPLICAS);
        int masterCount = (int) (nodes.size() / (replicas + 1));
        if (masterCount < LEAST_MASTERS) {
            throw report.failure("*** ERROR: Invalid configuration for cluster creation.\n"
                    + "*** Redis Cluster requires at least 3 master nodes.\n*** This is not possible with "
                    + nodes.size()
                    + " nodes and " + replicas + " replicas per node.\n*** At least " + LEAST_MASTERS * (replicas + 1)
                    + " nodes are required.");
        }
        report.step("Performing hash slots allocation on " + nodes.size() + " nodes...");
        Placement placement = new Placement(addresses, masterCount);
        divideSlots(placement.masters());
        placeReplicas(placement, replicas);
        for (Node node : nodes.values()) {
            Node master = nodes.get(placement.masterOf(node.address()));
            report.line(
                    master == null
                            ? cluster.describe(node, "")
                            : "S: " + node.id() + " " + node + "\n   replicates " + master.id());
        }
        if (cluster.options().has(Option.YES) || report.confirm("Can I set the above configuration?")) {
            build(placement);
            cluster.awaitReady();
            cluster.load(addresses.get(0));
            Check.passes(cluster);
        }
    }

    private void divideSlots(List<Address> masters) {
        double share = (double) NodeLine.SLOT_COUNT / masters.size();
        for (int i = 0; i < masters.size(); i++) {
            int first = (int) Math.round(i * share);
            int end = (int) Math.round((i + 1) * share);
            report.line("Master[" + i + "] -> Slots " + first + " - " + (end - 1));
            nodes.get(masters.get(i)).slots().set(first, end);
        }
    }

    private void placeReplicas(Placement placement, long replicas) {
        List<Address> masters = placement.masters();
        for (int i = 0; i < replicas * masters.size(); i++) {
            addReplica(placement, masters.get((int) (i / replicas)));
        }
        report.partial(placement.hasSpare() ? "Adding extra replicas...\n" : "");
        for (int i = 0; placement.hasSpare(); i++) {
            addReplica(placement, masters.get(i % masters.size()));
        }
        if (placement.cost() == 0) {
            return;
        }
        report.step("Trying to optimize slaves allocation for anti-affinity");
        placement.improve();
        if (placement.cost() == 0) {
            report.ok("Perfect anti-affinity obtained!");
        } else if (placement.cost() >= Placement.BESIDE_MASTER) {
            report.warning("[WARNING] Some slaves are in the same host as their master");
        } else {
            report.warning("[WARNING] Some slaves of the same master are in the same host");
        }
    }

    private void addReplica(Placement placement, Address master) {
        report.line("Adding replica " + placement.addReplica(master) + " to " + master);
    }

    private void build(Placement placement) {
        for (Address address : placement.masters()) {
            Node master = nodes.get(address);
            master.call(Stream.concat(
                            Stream.of("CLUSTER", "ADDSLOTS"),
                            master.slots().stream().mapToObj(Integer::toString))
                    .toArray(String[]::new));
        }
        report.step("Nodes configuration updated");
        report.step("Assign a different config epoch to each node");
        List<Node> all = cluster.nodes();
        for (int i = 0; i < all.size(); i++) {
            // A node that has an epoch refuses; the cluster then settles any collision itself.
            all.get(i).attempt("CLUSTER", "SET-CONFIG-EPOCH", Integer.toString(i + 1));
        }
        report.step("Sending CLUSTER MEET messages to join the cluster");
        all.stream().skip(1).forEach(node -> node.meet(all.get(0)));
        cluster.awaitAgreement();
        for (Node node : all) {
            Node master = nodes.get(placement.masterOf(node.address()));
            if (master != null) {
                node.call("CLUSTER", "REPLICATE", master.id());
            }
        }
    }
}
