package io.aeredis.ds.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.Block;
import java.util.Map;

/** A walk over the nodes of a stream, as files store them. Meanwhile the stream may be read but not changed. */
public final class NodeExport {
    private final BlockIndex nodes;
    private final Slice view = new Slice();
    private Map.Entry<StreamId, Block> current;

    /** Starts before the first node. */
    public NodeExport(StreamValue stream) {
        nodes = ((StreamData) stream.entry().large()).nodes;
    }

    /** Moves to the next node. Returns false at the end, after which the walk is spent. */
    public boolean next() {
        current = current == null ? nodes.first() : nodes.after(current.getKey());
        return current != null;
    }

    /** Returns the id that those in the node are counted from. */
    public StreamId master() {
        return current.getKey();
    }

    public Slice listpack() {
        return current.getValue().view(view);
    }
}
