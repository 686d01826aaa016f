package io.aeredis.ds.dict;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.store.PageStore;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;

/**
 * A power-of-two number of buckets, in chunks that are allocated on first use so that no step is large.
 *
 * <pre>
 * bucket, 64 bytes:  eight slots, filled from the first with no gaps
 * slot:              0                                 empty
 *                    | 1 | hash tag (26) | address |   a record (negative as a long)
 *                    | 0 |       0       | address |   last slot only: the overflow bucket
 * </pre>
 *
 * An overflow bucket always holds at least two records.
 */
final class BucketTable {
    static final long ADDRESS_MASK = (1L << PageStore.ADDRESS_BITS) - 1;
    static final int BUCKET_BYTES = 64;
    static final int CHUNK_BUCKETS = PageStore.PAGE_SIZE / BUCKET_BYTES;

    private static final int LAST = BUCKET_BYTES - Long.BYTES;

    private static final int TOUCHED_BUCKETS = 8;

    final int buckets;
    /** Keeps the compiler from dropping reads whose result is not used. */
    int checksum;

    private final PageStore pages;
    private final long[] chunks;
    private long bytes;

    BucketTable(PageStore pages, int buckets) {
        this.pages = pages;
        this.buckets = buckets;
        this.chunks = new long[Math.max(1, buckets / CHUNK_BUCKETS)];
    }

    long memoryBytes() {
        return bytes;
    }

    int indexOf(long hash) {
        return (int) hash & (buckets - 1);
    }

    /** Returns the address of a bucket, or NULL if nothing was ever put in its chunk. */
    long bucket(int index) {
        long chunk = chunks[index / CHUNK_BUCKETS];
        return chunk == PageStore.NULL ? chunk : PageStore.advance(chunk, (index & (CHUNK_BUCKETS - 1)) * BUCKET_BYTES);
    }

    /** Returns the bucket that continues this one, or NULL. */
    long overflowOf(long bucket) {
        return Math.max(read(bucket, LAST), PageStore.NULL);
    }

    long read(long bucket, int at) {
        return LittleEndian.getLong(pages.array(bucket), PageStore.offset(bucket) + at);
    }

    void add(int index, long slot) {
        if (bucket(index) == PageStore.NULL) {
            chunks[index / CHUNK_BUCKETS] = allocate(Math.min(buckets, CHUNK_BUCKETS) * BUCKET_BYTES);
        }
        long bucket = bucket(index);
        while (overflowOf(bucket) != PageStore.NULL) {
            bucket = overflowOf(bucket);
        }
        int used = usedBytes(bucket);
        if (used < BUCKET_BYTES) {
            write(bucket, used, slot);
            return;
        }
        long overflow = allocate(BUCKET_BYTES);
        write(overflow, 0, read(bucket, LAST));
        write(overflow, Long.BYTES, slot);
        write(bucket, LAST, overflow);
    }

    /** Puts another value in the place of a slot that is known to be in the chain. */
    void replace(int index, long slot, long replacement) {
        for (long bucket = bucket(index); bucket != PageStore.NULL; bucket = overflowOf(bucket)) {
            for (int at = 0; at < BUCKET_BYTES; at += Long.BYTES) {
                if (read(bucket, at) == slot) {
                    write(bucket, at, replacement);
                    return;
                }
            }
        }
        throw new IllegalStateException("The record is not in the table");
    }

    void remove(int index, long slot) {
        long last = removeLast(index);
        if (last != slot) {
            replace(index, slot, last);
        }
    }

    /** Removes and returns the last slot of the chain, or returns 0 if it is empty. */
    long removeLast(int index) {
        long previous = PageStore.NULL;
        long bucket = bucket(index);
        if (bucket == PageStore.NULL || read(bucket, 0) == 0) {
            return 0;
        }
        while (overflowOf(bucket) != PageStore.NULL) {
            previous = bucket;
            bucket = overflowOf(bucket);
        }
        int at = usedBytes(bucket) - Long.BYTES;
        long last = read(bucket, at);
        write(bucket, at, 0);
        if (previous != PageStore.NULL && at == Long.BYTES) {
            write(previous, LAST, read(bucket, 0));
            free(bucket);
        }
        return last;
    }

    /** Returns how many records the chain has. */
    int chainLength(int index) {
        int length = 0;
        for (long bucket = bucket(index); bucket != PageStore.NULL; bucket = overflowOf(bucket)) {
            length += usedBytes(bucket) / Long.BYTES;
        }
        return length;
    }

    /** Returns the record at a position of the chain, which must be within its length. */
    long recordAt(int index, int position) {
        long bucket = bucket(index);
        int at = position * Long.BYTES;
        while (at >= LAST && overflowOf(bucket) != PageStore.NULL) {
            bucket = overflowOf(bucket);
            at -= LAST;
        }
        return read(bucket, at) & ADDRESS_MASK;
    }

    void forEach(int index, LongConsumer visitor) {
        for (long bucket = bucket(index); bucket != PageStore.NULL; bucket = overflowOf(bucket)) {
            for (int at = 0; at < BUCKET_BYTES && read(bucket, at) < 0; at += Long.BYTES) {
                visitor.accept(read(bucket, at) & ADDRESS_MASK);
            }
        }
    }

    /** Visits the records of all buckets from one on. They lie anywhere, so each group of them is fetched ahead. */
    void forEachFrom(int first, LongConsumer visitor) {
        for (int index = first; index < buckets; index++) {
            if (buckets >= CHUNK_BUCKETS && index % TOUCHED_BUCKETS == 0) {
                touchGroup(index);
            }
            forEach(index, visitor);
        }
    }

    private void touchGroup(int index) {
        long group = bucket(index);
        int sum = 0;
        for (int at = 0; group != PageStore.NULL && at < TOUCHED_BUCKETS * BUCKET_BYTES; at += Long.BYTES) {
            long address = read(group, at) & ADDRESS_MASK;
            // An empty slot reads the group again, which is cheaper than a branch that is hard to predict.
            long target = address | (group & ((address - 1) >> 63));
            sum += pages.array(target)[PageStore.offset(target)];
        }
        checksum += sum;
    }

    /** Moves a chain's buckets out of pages that are being emptied, and lets the mover do so for its records. */
    int defragment(int index, LongUnaryOperator mover) {
        if (bucket(index) == PageStore.NULL) {
            return 0;
        }
        if (index % CHUNK_BUCKETS == 0) {
            chunks[index / CHUNK_BUCKETS] = pages.relocate(chunks[index / CHUNK_BUCKETS]);
        }
        int records = 0;
        for (long bucket = bucket(index); bucket != PageStore.NULL; bucket = overflowOf(bucket)) {
            for (int at = 0; at < BUCKET_BYTES && read(bucket, at) != 0; at += Long.BYTES) {
                long slot = read(bucket, at);
                long moved = slot < 0
                        ? (slot & ~ADDRESS_MASK) | mover.applyAsLong(slot & ADDRESS_MASK)
                        : pages.relocate(slot);
                if (moved != slot) {
                    write(bucket, at, moved);
                }
                records++;
            }
        }
        return records;
    }

    /** Appends a chain's slots to those in an array, as far as they fit, and returns the new count. */
    int copySlots(int index, long[] into, int count) {
        int end = count;
        for (long bucket = bucket(index); bucket != PageStore.NULL; bucket = overflowOf(bucket)) {
            for (int at = 0; at < BUCKET_BYTES && end < into.length; at += Long.BYTES) {
                into[end] = read(bucket, at);
                end += (int) (into[end] >>> 63);
            }
        }
        return end;
    }

    /** Frees the chunk that holds the bucket. All of its buckets must be empty. */
    void freeChunkOf(int index) {
        long chunk = chunks[index / CHUNK_BUCKETS];
        if (chunk != PageStore.NULL) {
            free(chunk);
            chunks[index / CHUNK_BUCKETS] = PageStore.NULL;
        }
    }

    /** Frees a table that is empty. */
    void free() {
        for (int index = 0; index < buckets; index += CHUNK_BUCKETS) {
            freeChunkOf(index);
        }
    }

    private int usedBytes(long bucket) {
        byte[] array = pages.array(bucket);
        int start = PageStore.offset(bucket);
        int records = 0;
        for (int at = 0; at < BUCKET_BYTES; at += Long.BYTES) {
            records += (int) (LittleEndian.getLong(array, start + at) >>> 63);
        }
        return records * Long.BYTES;
    }

    private void write(long bucket, int at, long slot) {
        LittleEndian.putLong(pages.array(bucket), PageStore.offset(bucket) + at, slot);
    }

    private long allocate(int size) {
        long address = pages.allocateZeroed(size);
        bytes += pages.capacity(address);
        return address;
    }

    private void free(long address) {
        bytes -= pages.capacity(address);
        pages.free(address);
    }
}
