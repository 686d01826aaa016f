package io.aeredis.cli.cluster;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.cli.connection.Address;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacementTest {
    @ParameterizedTest
    @CsvSource({"3,2", "3,3", "4,2", "5,3"})
    void noHostHoldsTwoCopiesOfASlotWhereThatCanBeAvoided(int hosts, int copies) {
        List<Address> nodes = IntStream.range(0, hosts * copies)
                .mapToObj(i -> new Address("host" + i / copies, i))
                .toList();
        Placement placement = new Placement(nodes, hosts);
        for (int i = 0; placement.hasSpare(); i++) {
            placement.addReplica(placement.masters().get(i / (copies - 1)));
        }
        placement.improve();
        for (Address master : placement.masters()) {
            assertEquals(
                    copies,
                    nodes.stream()
                            .filter(node -> node.equals(master) || master.equals(placement.masterOf(node)))
                            .map(Address::host)
                            .distinct()
                            .count());
        }
    }
}
