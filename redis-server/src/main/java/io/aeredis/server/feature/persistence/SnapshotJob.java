package io.aeredis.server.feature.persistence;

import io.aeredis.ds.Entry;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.server.keyspace.SnapshotWalk;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** One snapshot under way: it encodes the keys that the walk shows it, and hands full chunks to the writer. */
final class SnapshotJob implements SnapshotWalk.Sink {
    private final SnapshotEncoder encoder;
    private final ChunkWriter writer;
    /** Keys that were saved while a huge one was half written. They follow it in the file. */
    private final List<Chunk> aside = new ArrayList<>();

    private Chunk chunk;
    private boolean insideHugeKey;
    private IOException failure;

    SnapshotJob(SnapshotEncoder encoder, ChunkWriter writer) {
        this.encoder = encoder;
        this.writer = writer;
        this.chunk = writer.emptyChunk();
    }

    Optional<IOException> failure() {
        return Optional.ofNullable(failure).or(writer::failure);
    }

    @Override
    public void save(int database, Entry entry) {
        if (failure != null) {
            return;
        }
        try {
            SnapshotEncoder.Remainder rest = encoder.encode(database, entry, chunkWithRoom(insideHugeKey));
            boolean more = rest != null;
            while (more) {
                more = rest.encodeMore(chunkWithRoom(insideHugeKey));
            }
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            fail(e);
        }
    }

    @Override
    public BooleanSupplier startHuge(int database, Entry entry) {
        try {
            SnapshotEncoder.Remainder rest = encoder.encode(database, entry, chunkWithRoom(false));
            insideHugeKey = rest != null;
            return () -> insideHugeKey && continueHuge(rest);
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            fail(e);
            return () -> false;
        }
    }

    /** Tells whether keys are piling up behind a huge one. */
    boolean isHoldingKeysBack() {
        return aside.size() > 1;
    }

    /** Sends the last chunk, unless the file would lack something. */
    void finish() {
        if (failure == null) {
            writer.send(chunk);
            writer.sendEnd();
        }
    }

    private boolean continueHuge(SnapshotEncoder.Remainder rest) {
        try {
            insideHugeKey = rest.encodeMore(chunkWithRoom(false));
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
            fail(e);
        }
        if (!insideHugeKey && !aside.isEmpty()) {
            writer.send(chunk);
            aside.forEach(writer::send);
            aside.clear();
            chunk = writer.emptyChunk();
        }
        return insideHugeKey;
    }

    private Chunk chunkWithRoom(boolean setAside) {
        if (setAside) {
            if (aside.isEmpty() || aside.get(aside.size() - 1).isFull()) {
                aside.add(writer.emptyChunk());
            }
            return aside.get(aside.size() - 1);
        }
        if (chunk.isFull()) {
            writer.sendAndPace(chunk);
            chunk = writer.emptyChunk();
        }
        return chunk;
    }

    private void fail(Throwable cause) {
        failure = cause instanceof IOException problem ? problem : new IOException(cause);
        insideHugeKey = false;
    }
}
