package io.aeredis.server.feature.cluster.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.fuzz.Fuzz;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class PacketFuzzTest {
    private static final int SLOTS_OFFSET = 80;

    /** Any bytes will do for the sender's slots, which are most of a packet, so the inputs leave them out. */
    @Test
    void damageGivesAnErrorOrAPacketThatCanBeSentOn() {
        List<String> samples = PacketCodecTest.samples().stream()
                .map(packet -> new String(PacketEncoder.encode(packet, false), ISO_8859_1))
                .map(bytes -> bytes.substring(0, SLOTS_OFFSET) + bytes.substring(SLOTS_OFFSET + Layout.SLOTS_BYTES))
                .toList();
        List<String> tokens = List.of(
                "\0\0", "\0\1", "\0\2", "\0\3", "\0\11", "\0\0\0\10", "\377\377\377\370", "\177\377\377\377", "\200\0");
        String slots = "\5".repeat(Layout.SLOTS_BYTES);
        new Fuzz(samples, tokens).run(20_000, (input, random) -> {
            String whole = input.length() < SLOTS_OFFSET
                    ? input
                    : input.substring(0, SLOTS_OFFSET) + slots + input.substring(SLOTS_OFFSET);
            ByteBuffer bytes = ByteBuffer.wrap(whole.getBytes(ISO_8859_1));
            if (bytes.limit() >= PacketDecoder.PREFIX_BYTES && random.nextInt(10) > 0) {
                bytes.putInt(Integer.BYTES, bytes.limit());
            }
            boolean tls = random.nextBoolean();
            Optional<Packet> packet;
            try {
                packet = PacketDecoder.decode(bytes, tls);
            } catch (MalformedPacketException refused) {
                return false;
            }
            if (packet.isPresent()) {
                assertEquals(
                        packet, PacketDecoder.decode(ByteBuffer.wrap(PacketEncoder.encode(packet.get(), tls)), tls));
            }
            return packet.isPresent();
        });
    }
}
