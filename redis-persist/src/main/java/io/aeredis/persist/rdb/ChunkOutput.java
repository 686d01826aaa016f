package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Lzf;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.SnapshotEncoder;
import java.io.IOException;
import java.io.OutputStream;

/**
 * Turns the chunks of an {@link RdbOutput} into the bytes of a file or payload: it compresses their spans, and sums.
 *
 * <p>Runs of LZF can be joined, so a long string is compressed span by span. Only the result is gathered, since its
 * length must be written first. The first span decides whether a string is compressed at all.
 */
final class ChunkOutput implements SnapshotEncoder.Output {
    /** What compression must save, to make up for its longer head. */
    private static final int MIN_SAVED_BYTES = 4;

    private final OutputStream stream;
    private final boolean checksums;
    private final Sds ready = new Sds();
    private final Sds compressed = new Sds();
    private final Slice part = new Slice();
    private int[] table;
    private long checksum;

    /** How much of the current string has yet to come. */
    private int missing;

    private boolean compressing;

    ChunkOutput(OutputStream stream, boolean checksums) {
        this.stream = stream;
        this.checksums = checksums;
    }

    @Override
    public void write(Chunk chunk) throws IOException {
        byte[] bytes = chunk.bytes().array();
        int done = 0;
        for (int span = 0; span < chunk.spanCount(); span++) {
            int head = chunk.spanStart(span) - RdbOutput.SPAN_HEAD_BYTES;
            ready.append(part.wrap(bytes, done, head - done));
            writeSpan(
                    part.wrap(bytes, chunk.spanStart(span), chunk.spanLength(span)), LittleEndian.getInt(bytes, head));
            done = chunk.spanStart(span) + chunk.spanLength(span);
        }
        flush(ready);
        emit(bytes, done, chunk.bytes().length() - done);
    }

    @Override
    public void finish() throws IOException {
        finishWith(Opcode.END, 1);
    }

    /** Writes a last number, and the checksum. */
    void finishWith(int number, int width) throws IOException {
        Prefix.appendFixed(ready, number, width);
        flush(ready);
        Prefix.appendFixed(ready, checksum, Long.BYTES);
        flush(ready);
    }

    private void writeSpan(Slice span, int wholeLength) throws IOException {
        if (missing == 0) {
            missing = wholeLength;
            compressing = compress(span, span.length() - MIN_SAVED_BYTES);
            if (!compressing) {
                Prefix.appendNumber(ready, wholeLength);
            }
        } else if (compressing && !compress(span, 2 * span.length())) {
            throw new IllegalStateException("LZF more than doubled its input");
        }
        missing -= span.length();
        if (!compressing) {
            ready.append(span);
        } else if (missing == 0) {
            Prefix.appendNumber(ready.appendByte(Prefix.COMPRESSED), compressed.length());
            Prefix.appendNumber(ready, wholeLength);
            if (wholeLength == span.length()) {
                ready.append(compressed.view());
            } else {
                flush(ready);
                flush(compressed);
            }
            compressed.clear();
        }
    }

    private boolean compress(Slice span, int room) {
        int at = compressed.length();
        compressed.resize(at + room);
        table = table != null ? table : Lzf.newTable();
        int length = Lzf.compress(span, compressed.array(), at, room, table);
        compressed.resize(length == Lzf.NO_ROOM ? at : at + length);
        return length != Lzf.NO_ROOM;
    }

    private void flush(Sds bytes) throws IOException {
        emit(bytes.array(), 0, bytes.length());
        bytes.resize(0);
    }

    /** Writes in parts, because a channel takes a copy of each outside the heap. */
    private void emit(byte[] bytes, int offset, int length) throws IOException {
        if (checksums) {
            checksum = Crc64.update(checksum, bytes, offset, length);
        }
        for (int done = 0; done < length; done += Chunk.FULL_BYTES) {
            stream.write(bytes, offset + done, Math.min(length - done, Chunk.FULL_BYTES));
        }
    }
}
