package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Encodes one file. */
final class RdbEncoder implements SnapshotEncoder {
    private final SnapshotFormat.Options options;
    private final int version;
    private final Map<String, String> facts;
    private final List<Slice> libraries;

    /** Serves key after key, until one that is not done at once takes it along. */
    private ValueWriter values;

    private ToIntFunction<Entry> idleSeconds = entry -> -1;
    private ToIntFunction<Entry> frequency = entry -> -1;

    RdbEncoder(SnapshotFormat.Options options, Map<String, String> facts, List<Slice> libraries) {
        this.options = options;
        this.version = Version.choose(options.version(), options.hasExpiringFields());
        this.facts = new LinkedHashMap<>(facts);
        this.libraries = List.copyOf(libraries);
        this.values = newWriter();
    }

    @Override
    public Remainder encode(int database, Entry entry, Chunk chunk) throws IOException {
        ValueWriter writer = values;
        Layout layout = writer.layoutOf(entry);
        RdbOutput out = writer.out();
        out.continueIn(chunk);
        if (chunk.startKey(database)) {
            out.unsignedByte(Opcode.SELECT);
            out.number(database);
        }
        if (entry.hasExpiry()) {
            out.unsignedByte(Opcode.EXPIRY_MILLIS);
            out.fixed(entry.expiresAt());
        }
        writeUsage(entry, out);
        out.unsignedByte(layout.code);
        out.string(entry.key());
        if (!writer.start(entry, layout)) {
            return null;
        }
        values = newWriter();
        return writer;
    }

    @Override
    public Output open(OutputStream file) throws IOException {

        Chunk chunk = new Chunk();
        chunk.bytes().appendText(String.format(Locale.ROOT, "%s%04d", Version.MAGIC, version));
        RdbOutput out = new RdbOutput(options.compresses());
        out.continueIn(chunk);
        facts.forEach((name, value) -> {
            out.unsignedByte(Opcode.FACT);
            out.string(Slice.of(name));
            out.string(Slice.of(value));
        });
        writeLibraries(out, libraries, version);
        Output output = new ChunkOutput(file, options.checksums());
        output.write(chunk);
        return output;
    }

    @Override
    public void recordUsage(ToIntFunction<Entry> idleSeconds, ToIntFunction<Entry> frequency) {
        this.idleSeconds = idleSeconds;
        this.frequency = frequency;
    }

    private void writeUsage(Entry entry, RdbOutput out) {
        int idle = idleSeconds.applyAsInt(entry);
        if (idle >= 0) {
            out.unsignedByte(Opcode.IDLE_SECONDS);
            out.number(idle);
        }
        int count = frequency.applyAsInt(entry);
        if (count >= 0) {
            out.unsignedByte(Opcode.FREQUENCY);
            out.unsignedByte(count);
        }
    }

    private ValueWriter newWriter() {
        return new ValueWriter(version, new RdbOutput(options.compresses()));
    }

    /** Writes function libraries, and whatever was waiting before them. */
    static void writeLibraries(RdbOutput out, List<Slice> libraries, int version) throws IOException {
        if (version < Version.LISTPACKS && !libraries.isEmpty()) {
            throw new IOException("there are function libraries, which RDB version " + version
                    + " cannot hold; that takes version " + Version.LISTPACKS);
        }
        for (Slice library : libraries) {
            out.unsignedByte(Opcode.FUNCTION);
            out.string(library);
        }
        while (out.hasBacklog()) {
            out.drainSome();
        }
    }
}
