package io.aeredis.ds.dict;

import static io.aeredis.ds.dict.BucketTable.ADDRESS_MASK;
import static io.aeredis.ds.dict.BucketTable.BUCKET_BYTES;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.SipHash;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;
import java.util.function.LongConsumer;
import java.util.function.LongUnaryOperator;
import java.util.random.RandomGenerator;

/**
 * A hash table of the addresses of records, which hold their own keys. It neither allocates nor frees the records.
 *
 * <p>Resizing is incremental. Buckets below {@code rehashIndex} have moved to the next table and the rest have not, so
 * a key has exactly one bucket at any moment. Each change moves a few more. Reads change nothing, so a visitor may look
 * keys up; it must not add or remove any.
 */
public final class Dict {
    /** Finds the key inside a record. */
    @FunctionalInterface
    public interface Keys {
        /** Points the slice at the record's key, and returns it. */
        Slice keyOf(long address, Slice into);
    }

    private static final int GROW_ABOVE_LOAD = 7;
    private static final int SHRINK_BELOW_PERCENT = 10;
    private static final int MAX_BUCKETS = 1 << 30;
    private static final int STEP_RECORDS = 4;
    private static final int STEP_BUCKETS = 16;
    private static final int USUAL_LONGEST_CHAIN = 16;
    /**
     * The tag is the hash from this bit up. A bucket's index supplies the lower bits, so a table of at least this many
     * bits is rehashed without reading a single record.
     */
    private static final int TAG_FROM_BIT = 10;

    private final PageStore pages;
    private final SipHash hasher;
    private final Keys keys;
    private final Slice storedKey = new Slice();
    private BucketTable table;
    private BucketTable next;
    private int rehashIndex;
    private long size;

    public Dict(PageStore pages, SipHash hasher, Keys keys) {
        this.pages = pages;
        this.hasher = hasher;
        this.keys = keys;
        this.table = new BucketTable(pages, 1);
    }

    public long size() {
        return size;
    }

    /** Returns the size of the buckets, without the records. */
    public long memoryBytes() {
        return table.memoryBytes() + (next == null ? 0 : next.memoryBytes());
    }

    public long hash(Slice key) {
        return hasher.hash(key);
    }

    public long hashOfRecord(long address) {
        return hash(keys.keyOf(address, storedKey));
    }

    /** Returns the address of the key's record, or NULL. */
    public long find(Slice key, long hash) {
        long tag = tagOf(hash);
        long bucket = bucketOf(hash);
        while (bucket != PageStore.NULL) {
            byte[] array = pages.array(bucket);
            int start = PageStore.offset(bucket);
            long slot = 0;
            for (int at = 0; at < BUCKET_BYTES; at += Long.BYTES) {
                slot = LittleEndian.getLong(array, start + at);
                if ((slot & ~ADDRESS_MASK) == tag && key.equals(keys.keyOf(slot & ADDRESS_MASK, storedKey))) {
                    return slot & ADDRESS_MASK;
                }
            }
            bucket = Math.max(slot, PageStore.NULL);
        }
        return PageStore.NULL;
    }

    /** Adds a record whose key is not in the table. */
    public void add(long hash, long address) {
        rehashStep();
        BucketTable target = tableOf(hash);
        target.add(target.indexOf(hash), tagOf(hash) | address);
        size++;
        resizeIfNeeded();
    }

    /** Notes that a record has moved. */
    public void replace(long hash, long address, long newAddress) {
        BucketTable target = tableOf(hash);
        target.replace(target.indexOf(hash), tagOf(hash) | address, tagOf(hash) | newAddress);
    }

    public void remove(long hash, long address) {
        BucketTable target = tableOf(hash);
        target.remove(target.indexOf(hash), tagOf(hash) | address);
        if (--size == 0) {
            freeTables();
        } else {
            rehashStep();
            resizeIfNeeded();
        }
    }

    /**
     * Reads the buckets of some hashes and then their records, so that the cache misses overlap instead of coming one
     * by one in the lookups that follow. The hashes are overwritten. Keep the result, or the reads may be dropped.
     */
    public long touchAhead(long[] hashes, int count) {
        long sum = 0;
        for (int i = 0; i < count; i++) {
            sum += touchBucket(hashes[i]);
        }
        for (int i = 0; i < count; i++) {
            hashes[i] = guess(hashes[i]);
        }
        for (int i = 0; i < count; i++) {
            byte[] array = pages.arrayOrNull(hashes[i]);
            if (array != null) {
                int start = Math.min(PageStore.offset(hashes[i]), array.length - BUCKET_BYTES);
                sum += array[start] + array[start + BUCKET_BYTES - 1];
            }
        }
        return sum;
    }

    /** Reads both ends, since a bucket may straddle two cache lines. */
    private long touchBucket(long hash) {
        long bucket = bucketOf(hash);
        return bucket == PageStore.NULL ? 0 : table.read(bucket, 0) + table.overflowOf(bucket);
    }

    /** Returns what a lookup will most likely read after the bucket: a record, an overflow bucket, or NULL. */
    private long guess(long hash) {
        long bucket = bucketOf(hash);
        if (bucket == PageStore.NULL) {
            return PageStore.NULL;
        }
        byte[] array = pages.array(bucket);
        int start = PageStore.offset(bucket);
        long tag = tagOf(hash);
        long found = 0;
        for (int at = 0; at < BUCKET_BYTES; at += Long.BYTES) {
            long difference = LittleEndian.getLong(array, start + at) ^ tag;
            // No branch: a wrong prediction here would cancel the memory reads that are under way.
            found |= difference & (((difference >>> PageStore.ADDRESS_BITS) - 1) >> 63);
        }
        return found | (table.overflowOf(bucket) & ((found - 1) >> 63));
    }

    /** Returns a record chosen at random, or NULL if there is none. Only chains of unusual length bias the choice. */
    public long random(RandomGenerator random) {
        int unmoved = table.buckets - rehashIndex;
        int usualLongest = (int) Math.min(size, USUAL_LONGEST_CHAIN);
        while (size > 0) {
            int pick = random.nextInt(unmoved + (next == null ? 0 : next.buckets));
            BucketTable source = pick < unmoved ? table : next;
            int index = pick < unmoved ? rehashIndex + pick : pick - unmoved;
            int length = source.chainLength(index);
            // Trying again when the position is empty gives short and long chains their due weight.
            int position = random.nextInt(Math.max(length, usualLongest));
            if (position < length) {
                return source.recordAt(index, position);
            }
        }
        return PageStore.NULL;
    }

    /**
     * Visits the records at a cursor, and returns the next cursor. A scan starts and ends at 0, and sees at least once
     * every record that was there all along, however the table is resized between calls.
     *
     * <p>The cursor is a bucket index that is counted up from its highest bit down. Doubling a table splits bucket
     * {@code i} by a new highest bit, and halving merges two buckets that differ in it. In this order the two are
     * neighbours, so the hashes already passed stay passed, and those ahead stay ahead, in a table of any size. During
     * a rehash, one call covers a bucket of the smaller table and all that it corresponds to in the larger one.
     */
    public long scan(long cursor, LongConsumer visitor) {
        if (size == 0) {
            return 0;
        }
        boolean shrinking = next != null && next.buckets < table.buckets;
        BucketTable smaller = shrinking ? next : table;
        BucketTable larger = shrinking ? table : next;
        int index = smaller.indexOf(cursor);
        smaller.forEach(index, visitor);
        for (int part = index; larger != null && part < larger.buckets; part += smaller.buckets) {
            larger.forEach(part, visitor);
        }
        return following(cursor, smaller.buckets);
    }

    /**
     * Moves buckets out of pages that are being emptied, and hands about {@code budget} records to the mover, which
     * returns the address of each. The cursor is that of {@link #scan}.
     */
    public long defragment(long from, int budget, LongUnaryOperator mover) {
        int smaller = next == null ? table.buckets : Math.min(table.buckets, next.buckets);
        long cursor = from;
        long work = 0;
        do {
            int index = (int) cursor & (smaller - 1);
            for (int part = index; part < table.buckets; part += smaller) {
                work += 1 + table.defragment(part, mover);
            }
            for (int part = index; next != null && part < next.buckets; part += smaller) {
                work += next.defragment(part, mover);
            }
            cursor = following(cursor, smaller);
        } while (cursor != 0 && work < budget);
        storedKey.clear();
        return cursor;
    }

    /** Makes one scan of several, which follow each other. The cursor's upper half says whose turn it is. */
    public static long inTurn(long cursor, LongUnaryOperator... scans) {
        int turn = (int) (cursor >>> Integer.SIZE);
        long next = scans[turn].applyAsLong(cursor & 0xffff_ffffL);
        return (long) (next == 0 ? (turn + 1) % scans.length : turn) << Integer.SIZE | next;
    }

    /**
     * Takes the records of random buckets, at least {@code wanted} if there are as many, and returns their number. Each
     * comes with as much of its hash as a dict needs. A large table reads no record for this.
     */
    public int sample(RandomGenerator random, int wanted, long[] addresses, long[] hashes) {
        int unmoved = table.buckets - rehashIndex;
        int total = unmoved + (next == null ? 0 : next.buckets);
        int count = 0;
        while (count < Math.min(wanted, size)) {
            int pick = random.nextInt(total);
            BucketTable source = pick < unmoved ? table : next;
            int index = pick < unmoved ? rehashIndex + pick : pick - unmoved;
            for (int end = source.copySlots(index, addresses, count); count < end; count++) {
                long slot = addresses[count];
                addresses[count] = slot & ADDRESS_MASK;
                hashes[count] = source.buckets >= 1 << TAG_FROM_BIT
                        ? hashOfSlot(slot, index)
                        : hashOfRecord(slot & ADDRESS_MASK);
            }
        }
        return count;
    }

    /** Tells whether a record is still there. The address need not be that of anything. */
    public boolean contains(long hash, long address) {
        for (long bucket = bucketOf(hash); bucket != PageStore.NULL; bucket = table.overflowOf(bucket)) {
            for (int at = 0; at < BUCKET_BYTES; at += Long.BYTES) {
                if (table.read(bucket, at) == (tagOf(hash) | address)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Visits every record once. */
    public void forEach(LongConsumer visitor) {
        table.forEachFrom(rehashIndex, visitor);
        if (next != null) {
            next.forEachFrom(0, visitor);
        }
    }

    /**
     * Takes out about {@code budget} records for a table that is being thrown away, and returns true when none is left.
     * Until then the table serves nothing else.
     */
    public boolean drain(int budget, LongConsumer onRecord) {
        for (int work = 0; size > 0 && work < budget; work++) {
            long slot = table.removeLast(rehashIndex);
            if (slot == 0) {
                passBucket();
            } else {
                size--;
                onRecord.accept(slot & ADDRESS_MASK);
            }
        }
        if (size == 0) {
            freeTables();
        }
        return size == 0;
    }

    public boolean isRehashing() {
        return next != null;
    }

    /** Moves a few buckets to the next table, if there is one. */
    public void rehashStep() {
        int moved = 0;
        for (int visited = 0; next != null && moved < STEP_RECORDS && visited < STEP_BUCKETS; visited++) {
            moved += moveBucket();
            passBucket();
            resizeIfNeeded();
        }
    }

    /** Describes the tables for people. */
    public String describe() {
        String main = "table size: " + table.buckets + "\nnumber of elements: " + size + "\n";
        return next == null
                ? main
                : main + "rehashing target size: " + next.buckets + "\nrehash index: " + rehashIndex + "\n";
    }

    private int moveBucket() {
        int moved = 0;
        boolean tagSuffices = table.buckets >= 1 << TAG_FROM_BIT || next.buckets < table.buckets;
        for (long slot = table.removeLast(rehashIndex); slot != 0; slot = table.removeLast(rehashIndex)) {
            long hash = tagSuffices ? hashOfSlot(slot, rehashIndex) : hashOfRecord(slot & ADDRESS_MASK);
            next.add(next.indexOf(hash), slot);
            moved++;
        }
        return moved;
    }

    /** Steps over an emptied bucket. A chunk is freed as soon as it is passed, so the next table can reuse its page. */
    private void passBucket() {
        rehashIndex++;
        if (rehashIndex % BucketTable.CHUNK_BUCKETS == 0 || rehashIndex == table.buckets) {
            table.freeChunkOf(rehashIndex - 1);
        }
        if (rehashIndex == table.buckets) {
            table = next;
            next = null;
            rehashIndex = 0;
        }
    }

    private void resizeIfNeeded() {
        if (next != null) {
            return;
        }
        long capacity = (long) table.buckets * GROW_ABOVE_LOAD;
        if (size > capacity && table.buckets < MAX_BUCKETS) {
            next = new BucketTable(pages, table.buckets * 2);
        } else if (size * 100 < capacity * SHRINK_BELOW_PERCENT && table.buckets > 1) {
            next = new BucketTable(pages, Math.max(1, table.buckets / 4));
        }
    }

    private void freeTables() {
        table.free();
        if (next != null) {
            next.free();
        }
        if (table.buckets > 1) {
            table = new BucketTable(pages, 1);
        }
        next = null;
        rehashIndex = 0;
        storedKey.clear();
    }

    private BucketTable tableOf(long hash) {
        return table.indexOf(hash) < rehashIndex ? next : table;
    }

    private long bucketOf(long hash) {
        BucketTable source = tableOf(hash);
        return source.bucket(source.indexOf(hash));
    }

    private static long tagOf(long hash) {
        return (hash >>> TAG_FROM_BIT) << PageStore.ADDRESS_BITS | Long.MIN_VALUE;
    }

    private static long hashOfSlot(long slot, int index) {
        return (slot >>> PageStore.ADDRESS_BITS) << TAG_FROM_BIT | (index & ((1 << TAG_FROM_BIT) - 1));
    }

    private static long following(long cursor, int buckets) {
        return Long.reverse(Long.reverse(cursor | -(long) buckets) + 1);
    }
}
