package io.aeredis.server.feature.sentinel;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.config.ConfigException;
import io.aeredis.server.feature.sentinel.machine.Option;
import io.aeredis.server.feature.sentinel.machine.Reports;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.feature.sentinel.machine.Vote;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs Sentinels through faults, in simulated time. {@code -Dsentinel.seeds=1000} tries more histories. */
class SimulationTest {
    private static final int SEEDS = Integer.getInteger("sentinel.seeds", 12);

    @Test
    void noEpochHasTwoLeadersAndAllAgreeAfterHealing() {
        int elections = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            // A quorum below the majority lets both sides of a partition stand for election.
            Deployment group = new Deployment(seed, 3, 3 + seed % 3, 1 + seed % 2);
            for (int round = 0; round < 20; round++) {
                disturb(group);
                group.network.run(group.network.random.nextInt(6000));
            }
            group.network.heal();
            group.network.run(10_000);
            group.await("agreement", 120_000, group::agrees);
            elections += group.winners.size();
        }
        assertTrue(elections >= SEEDS, "the faults caused only " + elections + " elections");
    }

    private static void disturb(Deployment group) {
        Network network = group.network;
        Random random = network.random;
        List<Network.Node> nodes = List.copyOf(network.nodes.values());
        Network.Node any = nodes.get(random.nextInt(nodes.size()));
        switch (random.nextInt(7)) {
            case 0 -> nodes.forEach(node -> node.side = random.nextInt(2));
            case 1, 2 -> network.nodes.get(group.sentinels.get(0).masterIp()).kill();
            case 3 -> any.kill();
            case 4 -> {
                network.loss = random.nextDouble() * 0.3;
                network.maxDelayMillis = 1 + random.nextInt(400);
            }
            case 5 ->
                group.sentinels.forEach(node -> network.after(random.nextInt(3000), () -> {
                    node.kill();
                    node.restart();
                }));
            default -> network.heal();
        }
    }

    @Test
    void aDeadMasterIsReplacedSoonAndComesBackAsAReplica() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Deployment group = new Deployment(seed, 3, 3, 2);
            group.servers.get(0).kill();
            group.await(
                    "new master",
                    Deployment.DOWN_AFTER_MILLIS + 2000,
                    () -> group.sentinels.stream()
                            .noneMatch(node -> node.masterIp().equals("server0")));
            group.servers.get(0).restart();
            group.await("agreement", 30_000, group::agrees);
            assertEquals(1, group.winners.size());
        }
    }

    @Test
    void aMinorityPromotesNobody() {
        Deployment group = new Deployment(1, 2, 5, 1);
        List.of(group.servers.get(1), group.sentinels.get(0), group.sentinels.get(1))
                .forEach(node -> node.side = 1);
        group.network.run(60_000);
        assertTrue(group.sentinels.get(0).saw("+odown"));
        assertEquals(Map.of(), group.winners);
        assertEquals(group.servers.get(0), group.servers.get(1).master);
    }

    @Test
    void aVoteOutlastsARestart() {
        SimulatedSentinel node = new Deployment(1, 1, 1, 1).sentinels.get(0);
        assertEquals(
                new Vote("a", 5),
                node.sentinel.opinionOn("server0", 6379, 5, "a").vote());
        node.kill();
        node.restart();
        assertEquals(
                new Vote("*", 5),
                node.sentinel.opinionOn("server0", 6379, 5, "b").vote());
        assertEquals(
                new Vote("b", 6),
                node.sentinel.opinionOn("server0", 6379, 6, "b").vote());
    }

    @Test
    void priorityComesBeforeOffsetAndZeroIsNeverChosen() {
        Deployment group = new Deployment(2, 5, 3, 2, "client-reconfig-script main /repoint");
        int[] priorities = {100, 0, 50, 10, 10};
        long[] offsets = {9, 9, 9, 1, 2};
        for (int i = 0; i < priorities.length; i++) {
            group.servers.get(i).priority = priorities[i];
            group.servers.get(i).offset = offsets[i];
        }
        group.servers.get(0).kill();
        group.await("agreement", 20_000, group::agrees);
        assertEquals(
                List.of("leader", "observer", "observer"),
                group.sentinels.stream()
                        .map(node -> node.scripts.get(0).get(2))
                        .sorted()
                        .toList());
        assertEquals(
                List.of("start", "server0", "6379", "server4", "6379"),
                group.sentinels.get(0).scripts.get(0).subList(3, 8));
    }

    @Test
    void othersFinishWhatACrashedLeaderBegan() {
        for (Sentinel.Crash crash : Sentinel.Crash.values()) {
            Deployment group = new Deployment(3, 3, 3, 2);
            group.sentinels.forEach(node -> node.sentinel.planCrashes(Set.of(crash)));
            group.servers.get(0).kill();
            group.await("crash", 10_000, () -> group.sentinels.stream().anyMatch(node -> !node.up));
            group.sentinels.forEach(node -> node.sentinel.planCrashes(Set.of()));
            group.await("agreement", 60_000, group::agrees);
        }
    }

    @Test
    void mastersThatFailTogetherAreAllReplacedOverSharedLinks() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Deployment group = new Deployment(seed, 2, 3, 2);
            SimulatedServer second = new SimulatedServer(group.network, "server8", null);
            SimulatedServer heir = new SimulatedServer(group.network, "server9", second);
            for (SimulatedSentinel node : group.sentinels) {
                node.sentinel
                        .monitor("other", node.sentinel.address(second.ip, 6379).orElseThrow(), 2)
                        .options()
                        .set(Option.DOWN_AFTER_MILLISECONDS, "2000");
            }
            group.network.run(5000);
            assertEquals(
                    "2",
                    Reports.describe(group.sentinels.get(0).group().peers().get(0))
                            .get("link-refcount"));
            second.kill();
            group.servers.get(0).kill();
            group.await("two failovers", 10_000, () -> heir.master == null && group.agrees());
        }
    }

    @Test
    void aJumpOfTheClockSuspendsAllAction() {
        Deployment group = new Deployment(4, 2, 1, 1);
        SimulatedSentinel node = group.sentinels.get(0);
        node.clockOffset = -3_600_000;
        group.servers.get(0).kill();
        group.network.run(29_000);
        assertTrue(node.saw("+tilt"));
        assertFalse(node.saw("+sdown"));
        group.await("failover", 10_000, () -> node.saw("-tilt") && group.agrees());
    }

    @Test
    void aScriptThatKeepsTheMasterBusyIsKilled() {
        Deployment group = new Deployment(5, 1, 1, 2);
        group.servers.get(0).busy = true;
        group.await("recovery", 10_000, () -> group.sentinels.get(0).saw("-sdown"));
    }

    @Test
    void aPeerThatMovesOrChangesItsIdIsNotCountedTwice() {
        SimulatedSentinel node = new Deployment(6, 1, 1, 1).sentinels.get(0);
        for (String sender : List.of(
                "sentinel1,1,a,0", "sentinel1,2,a,0", "sentinel1,2,b,0", "sentinel1,x,c,0", "sentinel1,3,d,-1", "")) {
            node.sentinel.hear(sender + ",main,server0,6379,0");
            assertEquals(1, node.group().peers().size(), sender);
        }
        assertEquals("b", node.group().peers().get(0).name());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            monitor main server1 1 1          | Duplicate master name.
            monitor b server1 65536 1         | Invalid port number.
            monitor b server1 1 0             | Quorum must be 1 or greater.
            monitor b nowhere 1 1             | Can't resolve instance hostname.
            failover-timeout main -1          | negative or zero time parameter.
            auth-pass b secret                | No such master with specified name.
            myid short                        | Malformed Sentinel id in myid option.
            current-epoch many                | Invalid epoch.
            resolve-hostnames maybe           | Please specify yes or no for the resolve-hostnames option.
            ping-period 1                     | Unrecognized sentinel configuration statement.
            monitor                           | Unrecognized sentinel configuration statement.
            """)
    void aBadLineStopsTheStart(String line, String cause) {
        ConfigException failure = assertThrows(ConfigException.class, () -> new Deployment(0, 1, 1, 1, line));
        assertEquals("test: 'sentinel': " + cause, failure.getMessage());
    }
}
