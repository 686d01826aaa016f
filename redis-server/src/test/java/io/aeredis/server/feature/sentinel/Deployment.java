package io.aeredis.server.feature.sentinel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** Simulated servers and Sentinels that have found each other. It checks the rules of epochs as they run. */
final class Deployment {
    static final long DOWN_AFTER_MILLIS = 2000;

    final Network network;
    final List<SimulatedServer> servers = new ArrayList<>();
    final List<SimulatedSentinel> sentinels = new ArrayList<>();
    final Map<String, String> winners = new HashMap<>();

    private final long seed;
    private final Map<String, String> standing = new HashMap<>();
    private final Map<String, String> masterOfEpoch = new HashMap<>();
    private final Set<String> ballots = new HashSet<>();

    Deployment(long seed, int serverCount, int sentinelCount, int quorum, String... moreLines) {
        this.seed = seed;
        network = new Network(seed);
        network.observer = this::checkCommand;
        for (int i = 0; i < serverCount; i++) {
            servers.add(new SimulatedServer(network, "server" + i, i == 0 ? null : servers.get(0)));
        }
        List<String> lines = new ArrayList<>(List.of(
                "monitor main server0 6379 " + quorum,
                "down-after-milliseconds main " + DOWN_AFTER_MILLIS,
                "failover-timeout main 4000"));
        lines.addAll(List.of(moreLines));
        for (int i = 0; i < sentinelCount; i++) {
            SimulatedSentinel node = new SimulatedSentinel(network, "sentinel" + (100 + i), lines);
            node.onEvent = event -> checkEvent(node, event);
            sentinels.add(node);
        }
        await(
                "discovery",
                10_000,
                () -> sentinels.stream()
                        .allMatch(node -> node.group().peers().size() == sentinelCount - 1
                                && node.group().replicas().size() == serverCount - 1));
        network.run(1000);
    }

    void await(String what, long limitMillis, BooleanSupplier condition) {
        assertTrue(
                network.runUntil(condition, limitMillis),
                () -> "seed " + seed + ": no " + what + "; " + sentinels.get(0).events);
    }

    /** Tells whether all Sentinels that are up name one master in one epoch, and all servers that are up follow it. */
    boolean agrees() {
        List<SimulatedSentinel> running =
                sentinels.stream().filter(node -> node.up).toList();
        SimulatedSentinel first = running.get(0);
        SimulatedServer master = (SimulatedServer) network.nodes.get(first.masterIp());
        return master.up
                && master.master == null
                && running.stream()
                        .allMatch(node -> node.masterIp().equals(master.ip)
                                && node.group().configEpoch() == first.group().configEpoch()
                                && !node.group().isFailingOver())
                && servers.stream()
                        .allMatch(server -> !server.up || server.equals(master) || master.equals(server.master));
    }

    private void checkCommand(Network.Node from, List<String> command) {
        if (command.get(0).equals("SENTINEL") && !command.get(5).equals("*")) {
            standing.put(from.ip + " at " + command.get(2), command.get(4));
        } else if (command.get(0).equals("PUBLISH")) {
            String[] hello = command.get(2).split(",", -1);
            assertEquals(
                    masterOfEpoch.computeIfAbsent(hello[4] + hello[7], epoch -> hello[5]),
                    hello[5],
                    () -> "seed " + seed + ": two masters in one epoch");
        }
    }

    private void checkEvent(SimulatedSentinel node, String event) {
        String[] words = event.split(" ", -1);
        if (words[0].equals("+vote-for-leader") && node.sentinel.groups().size() == 1) {
            assertTrue(ballots.add(node.ip + " " + words[2]), "seed " + seed + ": a second vote in one epoch");
        } else if (words[0].equals("+elected-leader") && standing.containsKey(node.ip + " at " + words[3])) {
            assertNull(
                    winners.put(words[2] + " " + standing.get(node.ip + " at " + words[3]), node.ip),
                    "seed " + seed + ": two leaders in one epoch");
        }
    }
}
