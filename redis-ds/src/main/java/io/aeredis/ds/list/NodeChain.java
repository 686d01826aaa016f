package io.aeredis.ds.list;

import java.util.function.ToLongFunction;

/**
 * The nodes of a quicklist, linked both ways. It decides which are compressed: all but the {@code depth} outermost at
 * each end, where pushes and pops happen. With a depth of zero, none is.
 */
final class NodeChain {
    private final int depth;
    private Node head;
    private Node tail;
    private long length;

    NodeChain(int depth) {
        this.depth = depth;
    }

    int depth() {
        return depth;
    }

    long length() {
        return length;
    }

    /** Returns the outermost node, or null if there is none. */
    Node at(End end) {
        return end == End.LEFT ? head : tail;
    }

    /** Adds a node after another, or as the head if that is null. Any node may be compressed afterwards. */
    void link(Node previous, Node node) {
        join(node, previous == null ? head : previous.next);
        join(previous, node);
        length++;
        if (hasInnerNodes()) {
            settle(node);
            inward(head, End.LEFT).compress();
            inward(tail, End.RIGHT).compress();
        }
    }

    /** Frees a node. Call {@link #openEnds} after the last such call, so that doomed nodes are not decompressed. */
    void drop(Node node) {
        join(node.previous, node.next);
        length--;
        node.free();
    }

    /** Decompresses the nodes that have come near an end. */
    void openEnds() {
        Node left = head;
        Node right = tail;
        for (long i = Math.min(depth, length); i > 0; i--, left = left.next, right = right.previous) {
            left.decompress();
            right.decompress();
        }
    }

    /** Compresses a node that has been edited, unless it is near an end. */
    void settle(Node node) {
        if (hasInnerNodes() && inward(node, End.LEFT) != null && inward(node, End.RIGHT) != null) {
            node.compress();
        }
    }

    NodeChain copy() {
        NodeChain copy = new NodeChain(depth);
        for (Node node = head; node != null; node = node.next) {
            Node added = node.copy();
            copy.join(copy.tail, added);
            copy.join(added, null);
        }
        copy.length = length;
        return copy;
    }

    /** Adds up a figure of each node. */
    long sum(ToLongFunction<Node> figure) {
        long sum = 0;
        for (Node node = head; node != null; node = node.next) {
            sum += figure.applyAsLong(node);
        }
        return sum;
    }

    private boolean hasInnerNodes() {
        return depth > 0 && length > 2L * depth;
    }

    /** Returns the node that is {@code depth} further from an end, or null. */
    private Node inward(Node start, End from) {
        Node node = start;
        for (int i = 0; i < depth && node != null; i++) {
            node = node.awayFrom(from);
        }
        return node;
    }

    private void join(Node left, Node right) {
        if (left == null) {
            head = right;
        } else {
            left.next = right;
        }
        if (right == null) {
            tail = left;
        } else {
            right.previous = left;
        }
    }
}
