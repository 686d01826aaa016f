package io.aeredis.ds.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.Block;
import java.util.Map;
import java.util.function.Consumer;

/** A walk over the entries in a range of ids. It starts before the first, and must not go on after a change. */
public final class StreamCursor {
    final StreamNode node = new StreamNode();

    private BlockIndex nodes;
    private StreamId low;
    private StreamId high;
    private boolean backwards;
    private boolean started;

    StreamCursor() {}

    StreamCursor start(BlockIndex index, StreamId lowest, StreamId highest, boolean reversed) {
        nodes = index;
        low = lowest;
        high = highest;
        backwards = reversed;
        started = false;
        return this;
    }

    /** Moves to the next entry. Returns false at the end, after which the cursor is spent. */
    public boolean next() {
        while (step()) {
            // A deleted entry may be out of order, if the last id was set back after its deletion.
            if (node.isDeleted()) {
                continue;
            }
            if (backwards ? node.isBefore(low) : node.isAfter(high)) {
                return false;
            }
            if (!(backwards ? node.isAfter(high) : node.isBefore(low))) {
                return true;
            }
        }
        return false;
    }

    public StreamId id() {
        return node.id();
    }

    public int fieldCount() {
        return node.fieldCount();
    }

    /** Visits the entry's fields and values in turn. */
    public void forEachWord(Consumer<Slice> visitor) {
        node.forEachWord(visitor);
    }

    private boolean step() {
        if (!started) {
            started = true;
            return enter(nodes.around(backwards ? high : low));
        }
        return backwards
                ? node.moveToPrevious() || enter(nodes.before(node.master()))
                : node.moveToNext() || enter(nodes.after(node.master()));
    }

    private boolean enter(Map.Entry<StreamId, Block> found) {
        if (found == null) {
            return false;
        }
        node.wrap(found.getKey(), found.getValue());
        return backwards ? node.moveToLast() : node.moveToFirst();
    }
}
