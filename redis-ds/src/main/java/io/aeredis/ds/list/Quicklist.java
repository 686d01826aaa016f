package io.aeredis.ds.list;

import io.aeredis.ds.LargeValue;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** A long list, spread over a chain of listpacks, none of them empty. It keeps the settings that it was made with. */
final class Quicklist implements Elements, LargeValue {
    /** What an element is taken to need beyond its bytes. It is Redis's guess, so that nodes fill as they do there. */
    private static final int ELEMENT_OVERHEAD = 8;

    /** An element's node, and its index there. */
    private record Place(Node node, int index) {}

    private final Storage storage;
    private final Fill fill;
    private final NodeChain chain;
    private final PackedList view = new PackedList();
    private long size;

    Quicklist(Storage storage) {
        this(storage, Fill.configured(storage), new NodeChain((int) storage.limit(Limit.LIST_COMPRESS_DEPTH)));
    }

    private Quicklist(Storage storage, Fill fill, NodeChain chain) {
        this.storage = storage;
        this.fill = fill;
        this.chain = chain;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Slice get(long index) {
        Place place = locate(index);
        return read(place.node()).get(place.index());
    }

    @Override
    public void insert(long index, Slice element) {
        storage.pages().checkpoint();
        if (index == 0) {
            insertBetween(null, chain.at(End.LEFT), element);
        } else if (index == size) {
            insertBetween(chain.at(End.RIGHT), null, element);
        } else {
            Place place = locate(index);
            insertInside(place.node(), place.index(), element);
        }
        size++;
    }

    @Override
    public void set(long index, Slice element) {
        Place place = locate(index);
        Node node = place.node();
        PackedList elements = edit(node);
        int growth = element.length() - elements.get(place.index()).length();
        boolean fits = growth <= 0 || fill.allows(node.byteLength() + growth + ELEMENT_OVERHEAD, node.count);
        if (node.count == 1 || (fits && !isOversized(element))) {
            elements.set(place.index(), element);
            node.plain = isOversized(element);
            chain.settle(node);
        } else {
            delete(index, 1);
            insert(index, element);
        }
    }

    @Override
    public void delete(long index, long count) {
        Place place = locate(index);
        long nodesBefore = chain.length();
        Node node = place.node();
        int start = place.index();
        for (long left = count; left > 0; start = 0) {
            Node next = node.next;
            int taken = (int) Math.min(left, node.count - start);
            if (taken < node.count) {
                edit(node).delete(start, taken);
            }
            shrunk(node, taken);
            left -= taken;
            node = next;
        }
        if (chain.length() < nodesBefore) {
            chain.openEnds();
        }
    }

    @Override
    public long remove(Slice element, End from, long limit) {
        long removed = 0;
        Node node = chain.at(from);
        while (node != null && removed < limit) {
            Node following = node.awayFrom(from);
            // A node without a match is spared being compressed anew.
            if (read(node).contains(element)) {
                int taken = (int) edit(node).remove(element, from, limit - removed);
                shrunk(node, taken);
                removed += taken;
            }
            node = following;
        }
        chain.openEnds();
        return removed;
    }

    @Override
    public boolean walk(long index, long count, End from, Predicate<Slice> visitor) {
        Place place = locate(index);
        Node node = place.node();
        long skipped = from.indexAt(place.index(), node.count);
        for (long left = count; left > 0; node = node.awayFrom(from), skipped = 0) {
            long taken = Math.min(left, node.count - skipped);
            if (!read(node).walk(from.indexAt(skipped, node.count), taken, from, visitor)) {
                return false;
            }
            left -= taken;
        }
        return true;
    }

    /** Appends a copy of a listpack that is not empty, as one node. */
    void appendListpack(Slice listpack) {
        storage.pages().checkpoint();
        Node node = Node.of(storage.pages(), listpack);
        chain.link(chain.at(End.RIGHT), node);
        size += node.count;
    }

    long nodeCount() {
        return chain.length();
    }

    BooleanSupplier visitNodes(ListValue.NodeVisitor visitor) {
        return new BooleanSupplier() {
            private final Slice bytes = new Slice();
            private Node node = chain.at(End.LEFT);

            @Override
            public boolean getAsBoolean() {
                if (node.plain) {
                    visitor.plain(read(node).get(0));
                } else {
                    visitor.listpack(node.read().view(bytes));
                }
                node = node.next;
                return node != null;
            }
        };
    }

    /** Returns the node that holds the whole list, if there is one and it is not plain; otherwise null. */
    Node onlyListpack() {
        Node head = chain.at(End.LEFT);
        return chain.length() == 1 && !head.plain ? head : null;
    }

    String describe() {
        return String.format(
                Locale.ROOT,
                "ql_nodes:%d ql_avg_node:%.2f ql_listpack_max:%d ql_compressed:%d ql_uncompressed_size:%d"
                        + " ql_compressed_nodes:%d ql_plain_nodes:%d",
                chain.length(),
                (double) size / chain.length(),
                fill.setting(),
                Math.min(chain.depth(), 1),
                chain.sum(Node::byteLength),
                chain.sum(node -> node.isCompressed() ? 1 : 0),
                chain.sum(node -> node.plain ? 1 : 0));
    }

    @Override
    public Quicklist copy() {
        Quicklist copy = new Quicklist(storage, fill, chain.copy());
        copy.size = size;
        return copy;
    }

    @Override
    public long memoryBytes() {
        return chain.sum(Node::memoryBytes);
    }

    @Override
    public boolean release(int budget) {
        for (long i = Math.min(budget, chain.length()); i > 0; i--) {
            chain.drop(chain.at(End.LEFT));
        }
        return chain.length() == 0;
    }

    /** Walks from the nearer end. */
    private Place locate(long index) {
        End from = index < size / 2 ? End.LEFT : End.RIGHT;
        long steps = from.indexAt(index, size);
        Node node = chain.at(from);
        for (; steps >= node.count; node = node.awayFrom(from)) {
            steps -= node.count;
        }
        return new Place(node, (int) from.indexAt(steps, node.count));
    }

    private void insertInside(Node node, int index, Slice element) {
        if (hasRoom(node, element)) {
            insertInto(node, index, element);
        } else if (index == 0) {
            insertBetween(node.previous, node, element);
        } else {
            Node right = split(node, index);
            insertBetween(node, right, element);
            // Or else inserting at one spot again and again would leave a trail of nearly empty nodes.
            mergeIfSmall(right, right.next);
            mergeIfSmall(node.previous, node);
            chain.openEnds();
        }
    }

    /** Either neighbour is null at an end of the list. */
    private void insertBetween(Node left, Node right, Slice element) {
        if (hasRoom(left, element)) {
            insertInto(left, left.count, element);
        } else if (hasRoom(right, element)) {
            insertInto(right, 0, element);
        } else {
            Node node = Node.empty(storage.pages());
            try {
                edit(node).insert(0, element);
            } catch (OutOfMemoryError e) {
                node.free();
                throw e;
            }
            node.count = 1;
            node.plain = isOversized(element);
            chain.link(left, node);
        }
    }

    private void insertInto(Node node, int index, Slice element) {
        edit(node).insert(index, element);
        node.count++;
        chain.settle(node);
    }

    /** Moves the elements from the index on to a new node, and returns that. */
    private Node split(Node node, int index) {
        Node right = Node.empty(storage.pages());
        moveTail(node, index, right);
        chain.link(node, right);
        chain.settle(node);
        return right;
    }

    private void mergeIfSmall(Node left, Node right) {
        if (left == null || right == null || left.plain || right.plain) {
            return;
        }
        if (fill.allows(left.byteLength() + right.byteLength() - Listpack.EMPTY_BYTES, left.count + right.count)) {
            moveTail(right, 0, left);
            chain.drop(right);
            chain.settle(left);
        }
    }

    private void moveTail(Node source, int index, Node target) {
        edit(source).moveTail(index, new PackedList().wrap(target.edit()));
        target.count += source.count - index;
        source.count = index;
    }

    /** Accounts for elements that have left a node. */
    private void shrunk(Node node, int taken) {
        size -= taken;
        node.count -= taken;
        if (node.count == 0) {
            chain.drop(node);
        } else {
            chain.settle(node);
        }
    }

    private boolean hasRoom(Node node, Slice element) {
        return node != null
                && !node.plain
                && !isOversized(element)
                && fill.allows(node.byteLength() + element.length() + ELEMENT_OVERHEAD, node.count + 1L);
    }

    private boolean isOversized(Slice element) {
        return element.length() >= storage.limit(Limit.LIST_PACKED_THRESHOLD);
    }

    /** A compressed node gets a view of its own, so that the list does not keep its copy on the heap alive. */
    private PackedList read(Node node) {
        return (node.isCompressed() ? new PackedList() : view).wrap(node.read());
    }

    private PackedList edit(Node node) {
        return view.wrap(node.edit());
    }
}
