package io.aeredis.ds.list;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.pack.Lzf;
import io.aeredis.ds.store.Block;
import io.aeredis.ds.store.PageStore;

/** One link of a quicklist: a listpack in a block of the store, compressed or not. */
final class Node {
    private static final int MIN_COMPRESSED_BYTES = 48;
    private static final int MIN_SAVED_BYTES = 8;

    private enum State {
        RAW,
        /** Raw, and unchanged since compressing it saved too little. */
        INCOMPRESSIBLE,
        COMPRESSED
    }

    Node previous;
    Node next;
    int count;
    /** Holds one oversized element, which never shares its node and is written to files as it is. */
    boolean plain;

    private final Block block;
    private State state = State.RAW;
    private int rawLength;

    private Node(Block block, int count) {
        this.block = block;
        this.count = count;
    }

    static Node empty(PageStore pages) {
        Block block = new Block(pages, Listpack.EMPTY_BYTES);
        new Listpack().initialize(block);
        return new Node(block, 0);
    }

    /** Returns a node that holds a copy of the listpack. */
    static Node of(PageStore pages, Slice listpack) {
        Block block = new Block(pages, listpack.length());
        block.set(listpack);
        return new Node(block, new Listpack().wrap(block).size());
    }

    /** Returns the neighbour that is further from an end. */
    Node awayFrom(End end) {
        return end == End.LEFT ? next : previous;
    }

    boolean isCompressed() {
        return state == State.COMPRESSED;
    }

    /** Returns the length of the listpack when it is not compressed. */
    long byteLength() {
        return isCompressed() ? rawLength : block.length();
    }

    int memoryBytes() {
        return block.capacity();
    }

    /** Returns the listpack for reading. A compressed node stays so, and gives a copy on the heap. */
    ByteRegion read() {
        if (!isCompressed()) {
            return block;
        }
        Sds raw = new Sds();
        raw.resize(rawLength);
        if (!Lzf.decompress(block.view(new Slice()), raw.array(), 0, rawLength)) {
            throw new IllegalStateException("A compressed list node is damaged");
        }
        return raw;
    }

    /** Returns the listpack for changing, after which the caller corrects {@link #count}. */
    ByteRegion edit() {
        decompress();
        state = State.RAW;
        return block;
    }

    void decompress() {
        if (isCompressed()) {
            block.set(read().view(new Slice()));
            state = State.RAW;
        }
    }

    void compress() {
        if (state != State.RAW || block.length() < MIN_COMPRESSED_BYTES) {
            return;
        }
        rawLength = block.length();
        byte[] compressed = new byte[rawLength - MIN_SAVED_BYTES];
        int length = Lzf.compress(block.view(new Slice()), compressed, 0, compressed.length);
        if (length == Lzf.NO_ROOM) {
            state = State.INCOMPRESSIBLE;
        } else {
            block.set(new Slice().wrap(compressed, 0, length));
            state = State.COMPRESSED;
        }
    }

    /** Returns a copy that is in no chain. */
    Node copy() {
        Node copy = new Node(block.copy(), count);
        copy.plain = plain;
        copy.state = state;
        copy.rawLength = rawLength;
        return copy;
    }

    void free() {
        block.free();
    }
}
