package io.aeredis.server.feature.cluster.wire;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.ds.HashSlots;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.info.RandomIds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PacketCodecTest {
    private static final String ID = "a".repeat(RandomIds.LENGTH);
    private static final String OTHER = "0".repeat(RandomIds.LENGTH);

    static List<Packet> samples() {
        BitSet slots = new BitSet();
        slots.set(9);
        slots.set(16_000, HashSlots.COUNT);
        Contact contact = new Contact("::1", 7000, 65_000, 17_000);
        Packet.Header header =
                new Packet.Header(ID, OTHER, contact, Set.of(NodeFlag.REPLICA), 7, 5, 99, slots, true, true, false);
        Packet.Rumor rumor = new Packet.Rumor(OTHER, contact, Set.of(NodeFlag.FAILED), 0, 4_000_000_000L);
        Packet.Body heartbeat = new Packet.Heartbeat(List.of(rumor), true, "12345678", "n", ID, Map.of(OTHER, 60L));
        return List.of(
                new Packet(PacketType.MEET, header, heartbeat),
                new Packet(PacketType.FAIL, header, new Packet.Failure(OTHER)),
                new Packet(PacketType.PUBLISH, header, new Packet.Publication(Slice.of("news"), Slice.of(""))),
                new Packet(PacketType.UPDATE, header, new Packet.Claim(OTHER, 3, slots)),
                new Packet(PacketType.VOTE, header, new Packet.Empty()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void packetsComeBackAsTheyWere(boolean tls) throws IOException {
        for (Packet packet : samples()) {
            assertEquals(
                    Optional.of(packet), PacketDecoder.decode(ByteBuffer.wrap(PacketEncoder.encode(packet, tls)), tls));
        }
    }

    @Test
    void fieldsStandWhereRedisHasThem() {
        ByteBuffer bytes = ByteBuffer.wrap(PacketEncoder.encode(samples().get(0), false));
        assertEquals(
                List.of(7000, 2, 1, 4, 65_000, 17_000, 2),
                IntStream.of(10, 12, 14, 2214, 2246, 2248, 2250)
                        .mapToObj(at -> (int) bytes.getChar(at))
                        .toList());
        assertEquals(2, bytes.get(81));
        assertEquals(5, bytes.get(2253));
        assertEquals(2256 + 104 + 24 + 16 + 56 + 48, bytes.getInt(4));
    }
}
