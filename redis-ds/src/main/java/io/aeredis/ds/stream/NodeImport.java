package io.aeredis.ds.stream;

import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.pack.ListpackCheck;
import io.aeredis.ds.store.Block;
import io.aeredis.ds.store.PageStore;

/** Fills a new stream with nodes from outside, in order. {@link StreamNode} gives their layout, and trusts it. */
public final class NodeImport {
    private final StreamData data;
    private final PageStore pages;
    private Listpack cells;
    private int at;
    private boolean malformed;

    /** The least and the greatest id of the live entries so far; null while there is none. */
    private StreamId firstId;

    private StreamId topId;

    public NodeImport(StreamValue empty) {
        data = (StreamData) empty.entry().large();
        pages = empty.entry().storage().pages();
    }

    /**
     * Appends the listpack that the check has accepted, unless all its entries are deleted. Returns false if it is no
     * node or is out of order, after which the stream can only be dropped.
     */
    public boolean append(StreamId master, ListpackCheck checked) {
        cells = checked.listpack();
        at = cells.first();
        long live = nextInteger();
        long deleted = nextInteger();
        long masterFields = nextFieldCount();
        skip(masterFields);
        expect(nextInteger() == 0);
        expect(live == 0 || topId == null || master.isAfter(topId));
        long liveSeen = 0;
        long deletedSeen = 0;
        while (!malformed && at != Listpack.NONE) {
            if (passEntry(master, masterFields)) {
                liveSeen++;
            } else {
                deletedSeen++;
            }
        }
        expect(live == liveSeen && deleted == deletedSeen);
        if (!malformed && live > 0) {
            Block block = new Block(pages, cells.byteLength());
            block.set(checked.bytes());
            data.nodes.add(master, block);
            data.length += live;
            data.firstId = firstId;
        }
        return !malformed;
    }

    /** Returns whether the entry is live. */
    private boolean passEntry(StreamId master, long masterFields) {
        long flags = nextInteger();
        expect((flags & ~(StreamNode.DELETED | StreamNode.SAME_FIELDS)) == 0);
        StreamId id = new StreamId(master.millis() + nextInteger(), master.sequence() + nextInteger());
        boolean sameFields = (flags & StreamNode.SAME_FIELDS) != 0;
        long words = sameFields ? masterFields : 2 * nextFieldCount();
        skip(words);
        expect(nextInteger() == StreamNode.FLAGS_AND_ID_CELLS + words + (sameFields ? 0 : 1));
        if ((flags & StreamNode.DELETED) != 0) {
            return false;
        }
        expect(!master.isAfter(id) && (topId == null || id.isAfter(topId)));
        firstId = firstId == null ? id : firstId;
        topId = id;
        return true;
    }

    private long nextFieldCount() {
        long count = nextInteger();
        expect(count > 0 && count < cells.byteLength());
        return count;
    }

    private long nextInteger() {
        expect(at != Listpack.NONE && cells.isInteger(at));
        long value = malformed ? 0 : cells.integer(at);
        skip(1);
        return value;
    }

    private void skip(long count) {
        for (long i = 0; i < count && !malformed; i++) {
            expect(at != Listpack.NONE);
            at = malformed ? at : cells.next(at);
        }
    }

    private void expect(boolean condition) {
        malformed |= !condition;
    }
}
