package io.aeredis.ds.stream;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.store.Block;
import io.aeredis.ds.store.PageStore;
import java.util.Map;

/**
 * An ordered set of ids, each with a fixed number of long attributes. The records lie side by side in short sorted
 * runs, one to a block: the leaves of a B-tree. Lookups return null for no id.
 *
 * <pre>
 * record:  | millis (8) | sequence (8) | attribute (8) ... |
 * </pre>
 *
 * The last lookup is remembered. Attributes are read and written there, and a nearby id is found without the tree.
 */
public final class SortedIds {
    private static final int ID_BYTES = 2 * Long.BYTES;
    private static final int MAX_RUN = 64;
    private static final int SPARSE_RUN = MAX_RUN / 4;

    final BlockIndex runs = new BlockIndex();

    private final PageStore pages;
    private final int recordBytes;
    private long size;

    private StreamId runKey;
    private Block run;
    private int index;

    SortedIds(PageStore pages, int attributeCount) {
        this.pages = pages;
        this.recordBytes = ID_BYTES + attributeCount * Long.BYTES;
    }

    public long size() {
        return size;
    }

    public StreamId first() {
        return ceiling(StreamId.MIN);
    }

    public StreamId last() {
        return select(runs.last()) ? idAt(count(run) - 1) : null;
    }

    /** Returns the least id that is not below the given one. */
    public StreamId ceiling(StreamId id) {
        if (find(id)) {
            return id;
        }
        if (run != null && index < count(run)) {
            return idAt(index);
        }
        return run != null && select(runs.after(runKey)) ? idAt(0) : null;
    }

    /** Returns the least id above the given one, which need not be in the set. */
    public StreamId higher(StreamId id) {
        StreamId next = id.next();
        return next == null ? null : ceiling(next);
    }

    /** Moves to the id's record, or to where that belongs, and tells whether it is there. */
    boolean find(StreamId id) {
        boolean nearby = run != null && compareAt(id, 0) >= 0 && compareAt(id, count(run) - 1) <= 0;
        if (!nearby && !select(runs.around(id))) {
            return false;
        }
        index = 0;
        int end = count(run);
        while (index < end) {
            int middle = (index + end) >>> 1;
            if (compareAt(id, middle) > 0) {
                index = middle + 1;
            } else {
                end = middle;
            }
        }
        return index < count(run) && compareAt(id, index) == 0;
    }

    /** Moves to the id's record, adding it if it is missing. Returns true if it is new; set its attributes then. */
    boolean add(StreamId id) {
        if (find(id)) {
            return false;
        }
        if (run == null || (index == MAX_RUN && runs.after(runKey) == null)) {
            // Ids mostly come in order, and splitting would leave every run half empty.
            startRun(id, recordBytes);
            index = 0;
        } else {
            makeRoomFor(id);
        }
        LittleEndian.putLong(run.array(), offsetOf(index), id.millis());
        LittleEndian.putLong(run.array(), offsetOf(index) + Long.BYTES, id.sequence());
        size++;
        return true;
    }

    boolean remove(StreamId id) {
        if (!find(id)) {
            return false;
        }
        size--;
        if (count(run) == 1) {
            runs.take(runKey).free();
            run = null;
        } else {
            splice(run, index, 1, 0);
            if (count(run) <= SPARSE_RUN) {
                joinNeighbour();
            }
        }
        return true;
    }

    long attribute(int attribute) {
        return LittleEndian.getLong(run.array(), offsetOf(index) + ID_BYTES + attribute * Long.BYTES);
    }

    void setAttribute(int attribute, long value) {
        LittleEndian.putLong(run.array(), offsetOf(index) + ID_BYTES + attribute * Long.BYTES, value);
    }

    /** Fills this empty set. */
    void copyFrom(SortedIds source) {
        runs.addCopiesOf(source.runs);
        size = source.size;
    }

    private void makeRoomFor(StreamId id) {
        if (runKey.isAfter(id)) {
            runs.add(StreamId.MIN, runs.take(runKey));
            runKey = StreamId.MIN;
        }
        if (count(run) == MAX_RUN) {
            Block lower = run;
            int half = MAX_RUN / 2;
            startRun(idAt(half), half * recordBytes);
            System.arraycopy(lower.array(), lower.offset() + run.length(), run.array(), run.offset(), run.length());
            splice(lower, half, half, 0);
            find(id);
        }
        splice(run, index, 0, 1);
    }

    /** Keeps the ids that stay behind while most are removed from costing a block each. */
    private void joinNeighbour() {
        Map.Entry<StreamId, Block> before = runs.before(runKey);
        if (before != null && join(before.getValue(), runKey, run)) {
            select(before);
            return;
        }
        Map.Entry<StreamId, Block> after = runs.after(runKey);
        if (after != null) {
            join(run, after.getKey(), after.getValue());
        }
    }

    private boolean join(Block lower, StreamId upperKey, Block upper) {
        int kept = count(lower);
        if (kept + count(upper) > MAX_RUN - SPARSE_RUN) {
            return false;
        }
        splice(lower, kept, 0, count(upper));
        System.arraycopy(
                upper.array(), upper.offset(), lower.array(), lower.offset() + kept * recordBytes, upper.length());
        runs.take(upperKey).free();
        return true;
    }

    private void startRun(StreamId key, int length) {
        run = new Block(pages, length);
        runKey = key;
        runs.add(key, run);
    }

    private void splice(Block block, int at, int removed, int inserted) {
        int oldCapacity = block.capacity();
        block.splice(at * recordBytes, removed * recordBytes, inserted * recordBytes);
        runs.resized(block, oldCapacity);
    }

    private boolean select(Map.Entry<StreamId, Block> found) {
        if (found != null) {
            runKey = found.getKey();
            run = found.getValue();
        }
        return found != null;
    }

    private int count(Block block) {
        return block.length() / recordBytes;
    }

    private int offsetOf(int record) {
        return run.offset() + record * recordBytes;
    }

    private StreamId idAt(int record) {
        int at = offsetOf(record);
        return new StreamId(LittleEndian.getLong(run.array(), at), LittleEndian.getLong(run.array(), at + Long.BYTES));
    }

    private int compareAt(StreamId id, int record) {
        int at = offsetOf(record);
        return id.compareTo(LittleEndian.getLong(run.array(), at), LittleEndian.getLong(run.array(), at + Long.BYTES));
    }
}
