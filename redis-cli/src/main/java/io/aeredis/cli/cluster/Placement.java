package io.aeredis.cli.cluster;

import io.aeredis.cli.connection.Address;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** Chooses the masters of a new cluster and their replicas, keeping the copies of a slot on different hosts. */
final class Placement {
    /** The cost of a replica on its master's host. One that shares a host with another replica costs 1. */
    static final int BESIDE_MASTER = 10_000;

    private final List<Address> masters;
    private final List<Address> spare;
    private final Map<Address, Address> masterOf = new LinkedHashMap<>();

    Placement(List<Address> nodes, int masterCount) {
        // Each host's first node, then each host's second, and so on.
        List<String> hosts = nodes.stream().map(Address::host).toList();
        List<Address> order = IntStream.range(0, nodes.size())
                .boxed()
                .sorted(Comparator.<Integer>comparingInt(i -> Collections.frequency(hosts.subList(0, i), hosts.get(i)))
                        .thenComparingInt(i -> hosts.indexOf(hosts.get(i))))
                .map(nodes::get)
                .toList();
        masters = order.subList(0, masterCount);
        spare = new ArrayList<>(order.subList(masterCount, order.size()));
        Collections.rotate(spare, -1);
    }

    List<Address> masters() {
        return masters;
    }

    /** Returns null for a master. */
    Address masterOf(Address node) {
        return masterOf.get(node);
    }

    boolean hasSpare() {
        return !spare.isEmpty();
    }

    /** Gives the master one more replica, and returns it. */
    Address addReplica(Address master) {
        Address replica = spare.stream()
                .filter(node -> !node.host().equals(master.host()))
                .findFirst()
                .orElse(spare.get(0));
        spare.remove(replica);
        masterOf.put(replica, master);
        return replica;
    }

    int cost() {
        Set<List<String>> taken = new HashSet<>();
        int cost = 0;
        for (Map.Entry<Address, Address> pair : masterOf.entrySet()) {
            String host = pair.getKey().host();
            cost += host.equals(pair.getValue().host()) ? BESIDE_MASTER : 0;
            cost += taken.add(List.of(host, pair.getValue().toString())) ? 0 : 1;
        }
        return cost;
    }

    /** Lets two replicas trade masters, for as long as some trade lowers the cost. */
    void improve() {
        List<Address> replicas = List.copyOf(masterOf.keySet());
        int best = cost();
        int before;
        do {
            before = best;
            for (int i = 0; i < replicas.size() && best > 0; i++) {
                for (Address other : replicas.subList(0, i)) {
                    trade(replicas.get(i), other);
                    int cost = cost();
                    if (cost >= best) {
                        trade(replicas.get(i), other);
                    }
                    best = Math.min(best, cost);
                }
            }
        } while (best < before);
    }

    private void trade(Address one, Address other) {
        masterOf.put(one, masterOf.put(other, masterOf.get(one)));
    }
}
