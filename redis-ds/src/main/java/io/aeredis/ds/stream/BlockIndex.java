package io.aeredis.ds.stream;

import io.aeredis.ds.Reclaimable;
import io.aeredis.ds.store.Block;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Blocks in order, each under an id that is above all ids in the one before. Lookups return null for no block. */
final class BlockIndex implements Reclaimable {
    private final NavigableMap<StreamId, Block> blocks = new TreeMap<>();
    private long memoryBytes;
    /** Every append asks for it. Null while it is not known. */
    private Map.Entry<StreamId, Block> last;

    int size() {
        return blocks.size();
    }

    long memoryBytes() {
        return memoryBytes;
    }

    Map.Entry<StreamId, Block> first() {
        return blocks.firstEntry();
    }

    Map.Entry<StreamId, Block> last() {
        if (last == null) {
            last = blocks.lastEntry();
        }
        return last;
    }

    /** Returns the block in which the id belongs, which is the first if it is below them all. */
    Map.Entry<StreamId, Block> around(StreamId id) {
        Map.Entry<StreamId, Block> floor = blocks.floorEntry(id);
        return floor != null ? floor : first();
    }

    Map.Entry<StreamId, Block> before(StreamId key) {
        return blocks.lowerEntry(key);
    }

    Map.Entry<StreamId, Block> after(StreamId key) {
        return blocks.higherEntry(key);
    }

    void add(StreamId key, Block block) {
        blocks.put(key, block);
        last = null;
        memoryBytes += block.capacity();
    }

    /** Takes a block out without freeing it. */
    Block take(StreamId key) {
        Block block = blocks.remove(key);
        last = null;
        memoryBytes -= block.capacity();
        return block;
    }

    /** Must be told whenever a block's length has changed. */
    void resized(Block block, int oldCapacity) {
        memoryBytes += block.capacity() - oldCapacity;
    }

    void addCopiesOf(BlockIndex source) {
        source.blocks.forEach((key, block) -> add(key, block.copy()));
    }

    @Override
    public boolean release(int budget) {
        last = null;
        for (int i = 0; i < budget && !blocks.isEmpty(); i++) {
            blocks.pollFirstEntry().getValue().free();
        }
        return blocks.isEmpty();
    }
}
