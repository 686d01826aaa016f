package io.aeredis.server.feature.cluster.wire;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.feature.cluster.wire.Packet.Claim;
import io.aeredis.server.feature.cluster.wire.Packet.Empty;
import io.aeredis.server.feature.cluster.wire.Packet.Failure;
import io.aeredis.server.feature.cluster.wire.Packet.Header;
import io.aeredis.server.feature.cluster.wire.Packet.Heartbeat;
import io.aeredis.server.feature.cluster.wire.Packet.Publication;
import io.aeredis.server.feature.cluster.wire.Packet.Rumor;
import io.aeredis.server.info.RandomIds;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads the bytes of {@link Layout}. A packet is checked whole before anything of it is believed. */
public final class PacketDecoder {
    /** The signature and the length. */
    public static final int PREFIX_BYTES = 8;

    private static final PacketType[] TYPES = PacketType.values();

    /** Leaves room to count on from the greatest epoch that a peer may name. */
    private static final long MAX_EPOCH = Long.MAX_VALUE - Integer.MAX_VALUE;

    private final ByteBuffer in;
    private final boolean tls;
    private int extensionCount;
    private boolean extended;

    private PacketDecoder(ByteBuffer in, boolean tls) {
        this.in = in;
        this.tls = tls;
    }

    /** Returns the length of the packet whose prefix stands at the buffer's position. */
    public static int lengthOf(ByteBuffer bytes) throws MalformedPacketException {
        int length = bytes.getInt(bytes.position() + Integer.BYTES);
        require(
                bytes.getInt(bytes.position()) == Layout.SIGNATURE && length >= Layout.HEADER_BYTES,
                "Bad message length or signature");
        return length;
    }

    /** Reads all of the buffer as one packet. Returns nothing for a version or a type that is yet to be invented. */
    public static Optional<Packet> decode(ByteBuffer bytes, boolean tls) throws MalformedPacketException {
        require(bytes.remaining() >= PREFIX_BYTES && lengthOf(bytes) == bytes.remaining(), "Bad message length");
        try {
            return new PacketDecoder(bytes.slice().position(PREFIX_BYTES), tls).packet();
        } catch (BufferUnderflowException e) {
            throw new MalformedPacketException("A packet shorter than its content", e);
        }
    }

    private Optional<Packet> packet() throws MalformedPacketException {
        int version = in.getChar();
        int port = in.getChar();
        int number = in.getChar();
        int rumorCount = in.getChar();
        if (version != Layout.VERSION || number >= TYPES.length) {
            return Optional.empty();
        }
        Header header = header(port);
        Packet.Body body = switch (TYPES[number]) {
            case PING, PONG, MEET -> heartbeat(rumorCount);
            case FAIL -> new Failure(id());
            case PUBLISH, PUBLISH_TO_SHARD -> publication();
            case UPDATE -> claim();
            case VOTE_REQUEST, VOTE, MANUAL_FAILOVER -> new Empty();
            case MODULE -> skipRest();
        };
        require(!in.hasRemaining(), "A packet longer than its content");
        return Optional.of(new Packet(TYPES[number], header, body));
    }

    private Header header(int port) throws MalformedPacketException {
        long currentEpoch = epoch();
        long configEpoch = epoch();
        long offset = in.getLong();
        String sender = id();
        BitSet slots = BitSet.valueOf(take(Layout.SLOTS_BYTES));
        String master = text(RandomIds.LENGTH);
        require(master.isEmpty() || Names.isId(master), "A bad node id");
        String ip = ip();
        extensionCount = in.getChar();
        take(Layout.UNUSED_BYTES);
        Contact contact = Contact.of(ip, port, in.getChar(), in.getChar(), tls);
        Set<NodeFlag> flags = NodeFlag.fromBits(in.getChar());
        boolean up = in.get() == 0;
        int marks = take(3).get();
        extended = (marks & Layout.MARK_EXTENDED) != 0;
        boolean paused = (marks & Layout.MARK_PAUSED) != 0;
        boolean forced = (marks & Layout.MARK_FORCED) != 0;
        return new Header(sender, master, contact, flags, currentEpoch, configEpoch, offset, slots, up, paused, forced);
    }

    private Heartbeat heartbeat(int rumorCount) throws MalformedPacketException {
        List<Rumor> rumors = new ArrayList<>();
        for (int i = 0; i < rumorCount; i++) {
            rumors.add(rumor());
        }
        String hostname = "";
        String nodename = "";
        String shardId = "";
        Map<String, Long> forgotten = new LinkedHashMap<>();
        for (int i = 0; extended && i < extensionCount; i++) {
            int length = in.getInt();
            int type = take(Integer.BYTES).getChar();
            require(length % Layout.EXTENSION_UNIT == 0, "An extension without proper padding");
            PacketDecoder content = new PacketDecoder(take(length - Layout.EXTENSION_UNIT), tls);
            switch (type) {
                case Layout.HOSTNAME -> hostname = content.name();
                case Layout.NODENAME -> nodename = content.name();
                case Layout.FORGOTTEN_NODE -> forgotten.put(content.id(), content.in.getLong());
                case Layout.SHARD_ID -> shardId = content.id();
                default -> content.skipRest();
            }
        }
        return new Heartbeat(rumors, extended, hostname, nodename, shardId, forgotten);
    }

    private Rumor rumor() throws MalformedPacketException {
        String id = id();
        long pingSent = Integer.toUnsignedLong(in.getInt());
        long pongReceived = Integer.toUnsignedLong(in.getInt());
        String ip = ip();
        int port = in.getChar();
        int busPort = in.getChar();
        Set<NodeFlag> flags = NodeFlag.fromBits(in.getChar());
        int secondPort = take(Integer.BYTES).getChar();
        return new Rumor(id, Contact.of(ip, port, secondPort, busPort, tls), flags, pingSent, pongReceived);
    }

    private Publication publication() throws MalformedPacketException {
        int channelLength = in.getInt();
        int messageLength = in.getInt();
        return new Publication(copy(channelLength), copy(messageLength));
    }

    private Claim claim() throws MalformedPacketException {
        long epoch = epoch();
        return new Claim(id(), epoch, BitSet.valueOf(take(Layout.SLOTS_BYTES)));
    }

    private Empty skipRest() {
        in.position(in.limit());
        return new Empty();
    }

    private long epoch() throws MalformedPacketException {
        long epoch = in.getLong();
        require(epoch >= 0 && epoch <= MAX_EPOCH, "An epoch out of range");
        return epoch;
    }

    private String id() throws MalformedPacketException {
        String id = text(RandomIds.LENGTH);
        require(Names.isId(id), "A bad node id");
        return id;
    }

    private String ip() throws MalformedPacketException {
        String ip = text(Layout.IP_BYTES);
        require(Names.isAddress(ip), "A bad address");
        return ip;
    }

    private String name() throws MalformedPacketException {
        return Names.tamed(text(in.remaining()));
    }

    private String text(int width) throws MalformedPacketException {
        String padded = copy(width).toString();
        int end = padded.indexOf(0);
        return end < 0 ? padded : padded.substring(0, end);
    }

    private Slice copy(int length) throws MalformedPacketException {
        ByteBuffer part = take(length);
        byte[] bytes = new byte[length];
        part.get(bytes);
        return Slice.of(bytes);
    }

    private ByteBuffer take(int length) throws MalformedPacketException {
        require(length >= 0 && length <= in.remaining(), "A packet shorter than its content");
        ByteBuffer part = in.slice(in.position(), length);
        in.position(in.position() + length);
        return part;
    }

    private static void require(boolean condition, String fault) throws MalformedPacketException {
        if (!condition) {
            throw new MalformedPacketException(fault);
        }
    }
}
