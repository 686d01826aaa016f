package io.aeredis.server.feature.cluster.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.feature.cluster.wire.Packet.Claim;
import io.aeredis.server.feature.cluster.wire.Packet.Failure;
import io.aeredis.server.feature.cluster.wire.Packet.Header;
import io.aeredis.server.feature.cluster.wire.Packet.Heartbeat;
import io.aeredis.server.feature.cluster.wire.Packet.Publication;
import io.aeredis.server.feature.cluster.wire.Packet.Rumor;
import io.aeredis.server.info.RandomIds;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Turns a packet into the bytes of {@link Layout}. */
public final class PacketEncoder {
    private record Extension(int type, ByteBuffer content) {
        int size() {
            return Layout.EXTENSION_UNIT + ((content.remaining() + Layout.EXTENSION_UNIT - 1) & -Layout.EXTENSION_UNIT);
        }
    }

    private final boolean tls;
    private final List<Rumor> rumors;
    private final List<Extension> extensions;
    private final ByteBuffer out;

    private PacketEncoder(Packet.Body body, boolean tls) {
        this.tls = tls;
        this.rumors = body instanceof Heartbeat heartbeat ? heartbeat.rumors() : List.of();
        this.extensions = body instanceof Heartbeat heartbeat ? extensionsOf(heartbeat) : List.of();
        this.out = ByteBuffer.allocate(Math.addExact(Layout.HEADER_BYTES, sizeOf(body)));
    }

    /** Encodes for a bus that is secured, or not. */
    public static byte[] encode(Packet packet, boolean tls) {
        PacketEncoder encoder = new PacketEncoder(packet.body(), tls);
        encoder.putHeader(packet);
        encoder.putBody(packet.body());
        return encoder.out.array();
    }

    private static List<Extension> extensionsOf(Heartbeat heartbeat) {
        List<Extension> all = new ArrayList<>();
        if (!heartbeat.hostname().isEmpty()) {
            all.add(new Extension(Layout.HOSTNAME, ISO_8859_1.encode(heartbeat.hostname() + '\0')));
        }
        if (!heartbeat.nodename().isEmpty()) {
            all.add(new Extension(Layout.NODENAME, ISO_8859_1.encode(heartbeat.nodename() + '\0')));
        }
        heartbeat
                .forgotten()
                .forEach((id, seconds) -> all.add(new Extension(
                        Layout.FORGOTTEN_NODE,
                        ByteBuffer.allocate(RandomIds.LENGTH + Long.BYTES)
                                .put(id.getBytes(ISO_8859_1))
                                .putLong(seconds)
                                .flip())));
        if (!heartbeat.shardId().isEmpty()) {
            all.add(new Extension(Layout.SHARD_ID, ISO_8859_1.encode(heartbeat.shardId())));
        }
        return all;
    }

    private int sizeOf(Packet.Body body) {
        if (body instanceof Publication publication) {
            return Math.addExact(
                    2 * Integer.BYTES + publication.channel().length(),
                    publication.message().length());
        } else if (body instanceof Claim) {
            return Long.BYTES + RandomIds.LENGTH + Layout.SLOTS_BYTES;
        } else if (body instanceof Failure) {
            return RandomIds.LENGTH;
        }
        return rumors.size() * Layout.RUMOR_BYTES
                + extensions.stream().mapToInt(Extension::size).sum();
    }

    private void putHeader(Packet packet) {
        Header header = packet.header();
        out.putInt(Layout.SIGNATURE).putInt(out.capacity());
        putShorts(Layout.VERSION, header.contact().port(tls), packet.type().ordinal(), rumors.size());
        out.putLong(header.currentEpoch()).putLong(header.configEpoch()).putLong(header.offset());
        putText(header.sender(), RandomIds.LENGTH);
        putPadded(header.slots().toByteArray(), Layout.SLOTS_BYTES);
        putText(header.master(), RandomIds.LENGTH);
        putText(header.contact().ip(), Layout.IP_BYTES);
        putShorts(extensions.size());
        putText("", Layout.UNUSED_BYTES);
        putShorts(header.contact().port(!tls), header.contact().busPort(), NodeFlag.toBits(header.flags()));
        boolean extended = packet.body() instanceof Heartbeat heartbeat && heartbeat.extended();
        int marks = (header.paused() ? Layout.MARK_PAUSED : 0)
                | (header.forced() ? Layout.MARK_FORCED : 0)
                | (extended ? Layout.MARK_EXTENDED : 0);
        out.put((byte) (header.clusterUp() ? 0 : 1)).put((byte) marks).putShort((short) 0);
    }

    private void putBody(Packet.Body body) {
        if (body instanceof Publication publication) {
            Slice channel = publication.channel();
            Slice message = publication.message();
            out.putInt(channel.length()).putInt(message.length());
            out.put(channel.array(), channel.offset(), channel.length());
            out.put(message.array(), message.offset(), message.length());
        } else if (body instanceof Claim claim) {
            out.putLong(claim.configEpoch());
            putText(claim.id(), RandomIds.LENGTH);
            putPadded(claim.slots().toByteArray(), Layout.SLOTS_BYTES);
        } else if (body instanceof Failure failure) {
            putText(failure.id(), RandomIds.LENGTH);
        }
        rumors.forEach(this::putRumor);
        for (Extension extension : extensions) {
            int end = out.position() + extension.size();
            out.putInt(extension.size());
            putShorts(extension.type(), 0);
            out.put(extension.content()).position(end);
        }
    }

    private void putRumor(Rumor rumor) {
        Contact contact = rumor.contact();
        putText(rumor.id(), RandomIds.LENGTH);
        out.putInt((int) rumor.pingSent()).putInt((int) rumor.pongReceived());
        putText(contact.ip(), Layout.IP_BYTES);
        putShorts(contact.port(tls), contact.busPort(), NodeFlag.toBits(rumor.flags()), contact.port(!tls), 0);
    }

    private void putShorts(int... values) {
        for (int value : values) {
            out.putShort((short) value);
        }
    }

    private void putText(String text, int width) {
        putPadded(text.getBytes(ISO_8859_1), width);
    }

    private void putPadded(byte[] bytes, int width) {
        out.put(bytes).position(out.position() + width - bytes.length);
    }
}
