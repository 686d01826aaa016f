package io.aeredis.server.feature.cluster.state;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The protocol among many nodes. {@code -Dcluster.seeds=N} tries more histories. */
class SimulationTest {
    private static final long TIMEOUT = 2000;

    @Test
    void noEpochHasTwoWinnersAndAllAgreeAfterHealing() {
        int elections = 0;
        // With seed 16, a request for votes reaches a node just after it has won the same epoch.
        for (int seed = 16; seed < 16 + Integer.getInteger("cluster.seeds", 8); seed++) {
            Simulation simulation = Simulation.formed(seed, 9, 3, TIMEOUT);
            try {
                for (int round = 0; round < 15; round++) {
                    disturb(simulation);
                    simulation.run(simulation.random.nextLong(4 * TIMEOUT));
                }
                heal(simulation);
                simulation.awaitAgreement();
            } catch (AssertionError e) {
                throw new AssertionError("Seed " + seed, e);
            }
            elections += simulation.winners.size();
        }
        assertTrue(elections >= 8, "too few elections to show anything: " + elections);
    }

    private static void disturb(Simulation simulation) {
        Random random = simulation.random;
        SimulatedNode node = simulation.nodes.get(random.nextInt(simulation.nodes.size()));
        simulation.loss = random.nextBoolean() ? 0 : random.nextDouble(0.2);
        simulation.maxDelayMillis = 1 + random.nextInt(400);
        switch (random.nextInt(5)) {
            case 0 -> simulation.nodes.forEach(each -> each.side = random.nextInt(4) / 3);
            case 1 -> heal(simulation);
            case 2 ->
                simulation.running().stream()
                        .filter(each -> each.self().master != null && random.nextInt(3) == 0)
                        .forEach(each -> each.order(operator -> operator.failOver(Operator.Failover.FORCE)));
            default -> {
                if (node.cluster == null) {
                    node.start();
                } else {
                    node.crash();
                }
            }
        }
    }

    private static void heal(Simulation simulation) {
        simulation.loss = 0;
        for (SimulatedNode node : simulation.nodes) {
            node.side = 0;
            if (node.cluster == null) {
                node.start();
            }
        }
    }

    @Test
    void theReplicaWithMostDataWinsAndTheOldMasterFollowsIt() {
        Simulation simulation = Simulation.formed(1, 9, 3, TIMEOUT);
        SimulatedNode master = simulation.nodes.get(0);
        SimulatedNode best = simulation.nodes.get(6);
        best.offset = 100;
        master.crash();
        long millis = simulation.await("a failover", () -> best.self().isVoter());
        assertTrue(millis < TIMEOUT + 1500, millis + " ms");
        master.start();
        simulation.awaitAgreement();
        assertEquals(List.of("follow 6"), master.messages);
        assertEquals(List.of("follow 0", "follow 6"), simulation.nodes.get(3).messages);
    }

    @Test
    void aMinorityAndAStaleReplicaElectNobody() {
        Simulation simulation = Simulation.formed(2, 6, 3, TIMEOUT);
        simulation.nodes.get(0).side = 1;
        simulation.nodes.get(4).side = 1;
        simulation.nodes.get(3).dataAge = 100 * TIMEOUT;
        simulation.run(10 * TIMEOUT);
        assertEquals(Map.of(), simulation.winners);
        assertTrue(simulation.nodes.stream().noneMatch(node -> node.cluster.isUp()));
    }

    @Test
    void aManualFailoverWaitsForAllOfTheMastersData() {
        Simulation simulation = Simulation.formed(3, 6, 3, TIMEOUT);
        SimulatedNode master = simulation.nodes.get(0);
        SimulatedNode replica = simulation.nodes.get(3);
        master.offset = 50;
        replica.order(operator -> operator.failOver(Operator.Failover.AGREED));
        simulation.run(1000);
        assertTrue(master.paused && master.self().isVoter());
        replica.offset = 50;
        simulation.run(300);
        assertTrue(replica.self().isVoter());
        assertEquals(replica.id(), master.self().master.id);
        assertFalse(master.paused);
    }

    @Test
    void aSpareReplicaMovesToAMasterThatHasLostItsOwn() {
        Simulation simulation = Simulation.formed(4, 7, 3, TIMEOUT);
        simulation.nodes.get(4).crash();
        simulation.run(10 * TIMEOUT);
        assertEquals(2, simulation.nodes.get(1).self().replicas.size());
        assertEquals(1, simulation.nodes.get(0).self().replicas.size());
    }

    @Test
    void aMasterDropsTheKeysOfASlotThatItHasLost() {
        Simulation simulation = Simulation.formed(5, 3, 3, TIMEOUT);
        SimulatedNode heir = simulation.nodes.get(1);
        heir.order(
                operator -> operator.startImporting(7, simulation.nodes.get(0).id()));
        heir.order(operator -> operator.assign(7, heir.id()));
        simulation.awaitAgreement();
        assertEquals("{7}", simulation.nodes.get(0).emptiedSlots.toString());
    }

    @Test
    void oneNodeForgetsForAll() {
        Simulation simulation = Simulation.formed(6, 6, 3, TIMEOUT);
        SimulatedNode gone = simulation.nodes.get(5);
        simulation.nodes.get(0).order(operator -> operator.forget(gone.id()));
        simulation.run(5 * TIMEOUT);
        simulation
                .nodes
                .subList(0, 5)
                .forEach(node -> assertNull(node.cluster.topology().find(gone.id())));
    }

    @Test
    void aDamagedFileIsRefusedOrReadButBreaksNothing() {
        Simulation simulation = Simulation.formed(7, 6, 3, TIMEOUT);
        SimulatedNode node = simulation.nodes.get(0);
        node.order(
                operator -> operator.startMigrating(5, simulation.nodes.get(1).id()));
        String saved = node.cluster.savedForm();
        UnaryOperator<String> essence = text -> text.replaceAll("\\d+ \\d+ (\\d+) (dis)?connected", "$1")
                .lines()
                .sorted()
                .collect(Collectors.joining("\n"));
        assertEquals(essence.apply(saved), essence.apply(new Cluster(node, node, new Random(0), saved).savedForm()));
        int refused = 0;
        for (int round = 0; round < 300; round++) {
            StringBuilder damaged = new StringBuilder(saved);
            damaged.setCharAt(simulation.random.nextInt(saved.length()), " \n,-:@=[9z".charAt(round % 10));
            try {
                assertNotNull(new Cluster(node, node, new Random(0), damaged.toString()).savedForm());
            } catch (IllegalArgumentException e) {
                refused++;
            }
        }
        assertTrue(refused > 100, refused + " refused");
    }

    /** It prints the figures of docs/cluster.md. */
    @Test
    void aHundredNodesConvergeAndFailOver() {
        long timeout = 15_000;
        Simulation simulation = new Simulation(1, 100, 50, timeout);
        simulation.nodes.forEach(node -> node.hasDisk = false);
        long formedMillis = simulation.awaitAgreement();
        simulation.attachReplicas(50);
        simulation.run(timeout);
        simulation.packetCount = 0;
        simulation.byteCount = 0;
        simulation.run(30_000);
        double packets = simulation.packetCount / 3000.0;
        long bytes = simulation.byteCount / 3000;
        simulation.nodes.get(0).crash();
        long failoverMillis =
                simulation.await("a failover", () -> !simulation.winners.isEmpty()) + simulation.awaitAgreement();
        System.out.println("100 nodes: formed in " + formedMillis + " ms; each sends " + packets + " packets and "
                + bytes + " bytes a second; failover in " + failoverMillis + " ms");
        assertTrue(formedMillis < 4 * timeout && failoverMillis < timeout + 3000 && packets < 30);
    }
}
