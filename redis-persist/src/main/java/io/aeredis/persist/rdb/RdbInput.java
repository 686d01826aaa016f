package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Lzf;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.LongConsumer;

/**
 * Reads numbers and strings, from a file or from memory. Strings are views of the buffer where that is possible. There
 * are three, so that a key, a field and its value can be held at once: each lasts until its method is called again.
 */
final class RdbInput {
    private static final int BUFFER_BYTES = 128 * 1024;

    /** Leaves room in an array for the headers of any record. */
    private static final int MAX_STRING_BYTES = Integer.MAX_VALUE - (1 << 16);

    /** Three bytes of LZF stand for 264 at most. */
    private static final int MAX_EXPANSION = 88;

    private static final int NOT_COMPRESSED = -1;

    /** A string, and the room for it when it cannot stay in the buffer. */
    private static final class Held {
        final Slice view = new Slice();
        final Sds room = new Sds();
    }

    private final Held key = new Held();
    private final Held name = new Held();
    private final Held string = new Held();
    private final Held compressed = new Held();
    private final InputStream source;
    private final LongConsumer onProgress;
    private final long size;
    private final byte[] buffer;
    private int position;
    private int limit;

    /** The offset in the whole input that index 0 of the buffer stands for. */
    private long bufferOffset;

    private long sumBeforeBuffer;

    // What the head of the string that is being read has said.
    private int stringLength;
    private int compressedLength;
    private boolean isInteger;

    /** Reads a file of a known size, and tells the listener the offset each time that it fills its buffer. */
    RdbInput(InputStream source, long size, LongConsumer onProgress) {
        this.source = source;
        this.size = size;
        this.onProgress = onProgress;
        this.buffer = new byte[(int) Math.min(size, BUFFER_BYTES)];
    }

    RdbInput(Slice bytes) {
        source = InputStream.nullInputStream();
        size = bytes.length();
        onProgress = offset -> {};
        buffer = bytes.array();
        position = bytes.offset();
        limit = position + bytes.length();
        bufferOffset = -position;
    }

    long offset() {
        return bufferOffset + position;
    }

    long remaining() {
        return size - offset();
    }

    /** Returns the CRC of what has been read of a file. */
    long checksum() {
        return Crc64.update(sumBeforeBuffer, buffer, 0, position);
    }

    int unsignedByte() throws IOException {
        require(1);
        return buffer[position++] & 0xff;
    }

    /** Reads a signed little-endian number. */
    long fixed(int width) throws IOException {
        require(width);
        position += width;
        return width == Long.BYTES
                ? LittleEndian.getLong(buffer, position - width)
                : LittleEndian.getSigned(buffer, position - width, width);
    }

    /** Reads an unsigned number of up to 64 bits. */
    long number() throws IOException {
        return numberAfter(unsignedByte());
    }

    /** Reads a number of things that follow, each of a byte or more. */
    long count() throws IOException {
        return checkRemaining(number());
    }

    Slice key() throws IOException {
        startString(key);
        return finishString(key);
    }

    Slice name() throws IOException {
        startString(name);
        return finishString(name);
    }

    Slice string() throws IOException {
        startString();
        return finishString();
    }

    /** Reads a few bytes that have no length before them, in place of a {@link #string}. */
    Slice raw(int length) throws IOException {
        return take(string, length);
    }

    /** Reads the head of a {@link #string} and returns its length, so that the caller can choose how to finish. */
    int startString() throws IOException {
        startString(string);
        return stringLength;
    }

    Slice finishString() throws IOException {
        return finishString(string);
    }

    /** Puts the string where it is to stay, which spares a long one a copy. */
    void finishString(byte[] target, int offset) throws IOException {
        if (isInteger) {
            string.view.copyTo(target, offset);
        } else if (compressedLength == NOT_COMPRESSED) {
            copy(target, offset, stringLength);
        } else {
            decompress(target, offset);
        }
    }

    private void startString(Held held) throws IOException {
        held.view.clear();
        int first = unsignedByte();
        long length;
        compressedLength = NOT_COMPRESSED;
        isInteger = first >= Prefix.INTEGER_8 && first <= Prefix.INTEGER_32;
        if (isInteger) {
            length = held.view
                    .wrapDecimal(fixed(1 << (first - Prefix.INTEGER_8)))
                    .length();
        } else if (first == Prefix.COMPRESSED) {
            compressedLength = checkLength(count());
            length = number();
            if (length < 0 || length > (long) compressedLength * MAX_EXPANSION) {
                throw new IOException("a compressed string claims more bytes than it can hold");
            }
        } else {
            length = checkRemaining(numberAfter(first));
        }
        stringLength = checkLength(length);
    }

    private Slice finishString(Held held) throws IOException {
        if (isInteger) {
            return held.view;
        }
        if (compressedLength == NOT_COMPRESSED) {
            return take(held, stringLength);
        }
        held.room.clear().resize(stringLength);
        decompress(held.room.array(), 0);
        return held.room.view(held.view);
    }

    private void decompress(byte[] target, int offset) throws IOException {
        if (!Lzf.decompress(take(compressed, compressedLength), target, offset, stringLength)) {
            throw new IOException("a compressed string is damaged");
        }
        compressed.room.clear();
        compressed.view.clear();
    }

    private Slice take(Held held, int length) throws IOException {
        if (length > buffer.length) {
            held.room.clear().resize(length);
            copy(held.room.array(), 0, length);
            return held.room.view(held.view);
        }
        require(length);
        position += length;
        return held.view.wrap(buffer, position - length, length);
    }

    private void copy(byte[] target, int offset, int length) throws IOException {
        for (int done = 0; done < length; ) {
            require(1);
            int part = Math.min(length - done, limit - position);
            System.arraycopy(buffer, position, target, offset + done, part);
            position += part;
            done += part;
        }
    }

    private long numberAfter(int first) throws IOException {
        if (first < Prefix.BITS_32) {
            return first < Prefix.BITS_14 ? first : (first - Prefix.BITS_14) << 8 | unsignedByte();
        }
        return switch (first) {
            case Prefix.BITS_32 -> Integer.toUnsignedLong(Integer.reverseBytes((int) fixed(Integer.BYTES)));
            case Prefix.BITS_64 -> Long.reverseBytes(fixed(Long.BYTES));
            default -> throw new IOException("unknown encoding of a length " + first);
        };
    }

    private long checkRemaining(long count) throws IOException {
        if (count < 0 || count > remaining()) {
            throw new EOFException("unexpected end: a length of " + Long.toUnsignedString(count) + " with only "
                    + remaining() + " bytes left");
        }
        return count;
    }

    private static int checkLength(long length) throws IOException {
        if (length > MAX_STRING_BYTES) {
            throw new IOException("a string of " + length + " bytes is longer than this server can hold");
        }
        return (int) length;
    }

    private void require(int length) throws IOException {
        if (limit - position < length) {
            refill(length);
        }
    }

    private void refill(int length) throws IOException {
        if (length <= remaining()) {
            onProgress.accept(offset());
            rescue(key);
            rescue(name);
            rescue(string);
            sumBeforeBuffer = checksum();
            System.arraycopy(buffer, position, buffer, 0, limit - position);
            bufferOffset += position;
            limit -= position;
            position = 0;
            limit += source.readNBytes(buffer, limit, (int) Math.min(buffer.length, remaining()) - limit);
        }
        if (limit - position < length) {
            throw new EOFException("unexpected end");
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private void rescue(Held held) {
        if (held.view.array() == buffer) {
            held.room.set(held.view);
            held.room.view(held.view);
        }
    }
}
