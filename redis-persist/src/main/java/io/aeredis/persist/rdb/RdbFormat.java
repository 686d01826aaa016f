package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.LoadTarget;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The provider of the RDB format. */
public final class RdbFormat implements SnapshotFormat {
    private static final int FOOTER_BYTES = Short.BYTES + Long.BYTES;

    @Override
    public String name() {
        return "rdb";
    }

    @Override
    public SnapshotEncoder newEncoder(Options options, Map<String, String> facts, List<Slice> libraries) {
        return new RdbEncoder(options, facts, libraries);
    }

    @Override
    public long read(Path file, LoadTarget target) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            try {
                return read(Channels.newInputStream(channel), channel.size(), target);
            } catch (IOException e) {
                throw new IOException(file + ", " + e.getMessage(), e);
            }
        }
    }

    @Override
    public long read(InputStream source, long size, LoadTarget target) throws IOException {
        RdbInput in = new RdbInput(source, size, target::progress);
        try {
            new RdbReader(in, target).read();
        } catch (IOException e) {
            throw new IOException("at offset " + in.offset() + ": " + e.getMessage(), e);
        }
        return in.offset();
    }

    /** A payload always has a checksum, since Redis takes none without. */
    @Override
    public byte[] dump(Entry entry, Options options) throws IOException {
        int version = Version.choose(options.version(), entry.hasExpiringFields());
        ByteArrayOutputStream payload = new ByteArrayOutputStream();
        ChunkOutput output = new ChunkOutput(payload, true);
        Chunk chunk = new Chunk();
        RdbOutput out = new RdbOutput(options.compresses());
        out.continueIn(chunk);
        ValueWriter writer = new ValueWriter(version, out);
        Layout layout = writer.layoutOf(entry);
        out.unsignedByte(layout.code);
        for (boolean more = writer.start(entry, layout); more; more = writer.encodeMore(chunk)) {
            output.write(chunk);
            chunk.clear();
        }
        output.write(chunk);
        output.finishWith(version, Short.BYTES);
        return payload.toByteArray();
    }

    @Override
    public void restore(Slice payload, Entry draft) throws IOException {
        draft.detach();
        RdbInput in = open(payload);
        try {
            if (!new ValueReader(in, draft).read(Layout.of(in.unsignedByte()), new Slice(), Entry.NO_EXPIRY)) {
                throw new IOException("the value is empty");
            }
            if (in.remaining() > 0) {
                draft.discard(false);
                throw new IOException("more bytes follow the value");
            }
        } catch (IOException e) {
            throw new IOException("Bad data format: " + e.getMessage(), e);
        }
    }

    @Override
    public byte[] dumpLibraries(List<Slice> libraries, Options options) throws IOException {
        int version = Version.choose(options.version(), false);
        Chunk chunk = new Chunk();
        RdbOutput out = new RdbOutput(options.compresses());
        out.continueIn(chunk);
        RdbEncoder.writeLibraries(out, libraries, version);
        ByteArrayOutputStream payload = new ByteArrayOutputStream();
        ChunkOutput output = new ChunkOutput(payload, true);
        output.write(chunk);
        output.finishWith(version, Short.BYTES);
        return payload.toByteArray();
    }

    @Override
    public List<Slice> restoreLibraries(Slice payload) throws IOException {
        RdbInput in = open(payload);
        List<Slice> libraries = new ArrayList<>();
        while (in.remaining() > 0) {
            int code = in.unsignedByte();
            if (code != Opcode.FUNCTION) {
                throw new IOException(
                        code == Opcode.FUNCTION_PRERELEASE
                                ? "Pre-GA function format not supported"
                                : "given type is not a function");
            }
            libraries.add(in.string().copy());
        }
        return libraries;
    }

    private static RdbInput open(Slice payload) throws IOException {
        if (!hasGoodFooter(payload)) {
            throw new IOException("DUMP payload version or checksum are wrong");
        }
        return new RdbInput(payload.sub(0, payload.length() - FOOTER_BYTES));
    }

    private static boolean hasGoodFooter(Slice payload) {
        byte[] bytes = payload.array();
        int end = payload.offset() + payload.length();
        return payload.length() >= FOOTER_BYTES
                && LittleEndian.getUnsignedShort(bytes, end - FOOTER_BYTES) <= Version.EXPIRING_FIELDS
                && LittleEndian.getLong(bytes, end - Long.BYTES)
                        == Crc64.update(0, bytes, payload.offset(), payload.length() - Long.BYTES);
    }
}
