package io.aeredis.ds.zset;

import io.aeredis.ds.LargeValue;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.dict.Dict;
import io.aeredis.ds.store.PageStore;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ObjDoubleConsumer;

/**
 * Members with scores, found by name in constant time and by order in logarithmic time. It is the large form of a
 * sorted set, and serves alone wherever names are kept in the order of a number. Even an empty one holds memory until
 * it is {@linkplain #release released}.
 */
public final class SortedTable extends SortedForm implements LargeValue {
    private final Storage storage;
    private final Nodes nodes;
    private final Skiplist order;
    private final Dict dict;
    private final Slice picked = new Slice();

    public SortedTable(Storage storage) {
        this.storage = storage;
        this.nodes = new Nodes(storage.pages());
        this.order = new Skiplist(nodes, storage.random());
        this.dict = storage.newDict(nodes::member);
    }

    @Override
    public long size() {
        return dict.size();
    }

    /** Returns NaN if there is no such member. */
    @Override
    public double score(Slice member) {
        long node = dict.find(member, dict.hash(member));
        return node == PageStore.NULL ? Double.NaN : nodes.score(node);
    }

    /** Sets a member's score, which must not be NaN. Returns the old one, or NaN if the member is new. */
    @Override
    public double put(Slice member, double score) {
        long hash = dict.hash(member);
        long node = dict.find(member, hash);
        if (node == PageStore.NULL) {
            order.link(addUnlinked(hash, member, score));
            return Double.NaN;
        }
        double old = nodes.score(node);
        if (old != score) {
            order.rescore(node, score);
        }
        return old;
    }

    @Override
    public boolean remove(Slice member) {
        long hash = dict.hash(member);
        long node = dict.find(member, hash);
        if (node != PageStore.NULL) {
            order.remove(node);
            discard(hash, node);
        }
        return node != PageStore.NULL;
    }

    /** Removes the members from one rank up to, and not including, another. */
    @Override
    public void removeRange(long from, long to) {
        order.removeRange(from, to, node -> discard(dict.hashOfRecord(node), node));
    }

    /** Returns the first member of a table that is not empty, as a view that is good until the table's next use. */
    public Slice firstMember() {
        return nodes.member(order.nodeAt(0), picked);
    }

    /** Returns the lowest score of a table that is not empty. */
    public double firstScore() {
        return nodes.score(order.nodeAt(0));
    }

    /** Walks the members from one rank up to, and not including, another; if {@code descending}, from the last down. */
    @Override
    public ScoreCursor walk(long from, long to, boolean descending) {
        return new ScoreCursor(to - from) {
            private final Slice member = new Slice();
            private long node = from < to ? order.nodeAt(descending ? to - 1 : from) : PageStore.NULL;

            @Override
            public Slice member() {
                return nodes.member(node, member);
            }

            @Override
            public double score() {
                return nodes.score(node);
            }

            @Override
            void step() {
                node = descending ? nodes.previous(node) : nodes.next(node, 0);
            }
        };
    }

    @Override
    public SortedTable copy() {
        return copyOf(this, storage);
    }

    @Override
    public long touchAhead(long[] hashes, int count) {
        return dict.touchAhead(hashes, count);
    }

    @Override
    public long memoryBytes() {
        return nodes.memoryBytes() + dict.memoryBytes();
    }

    @Override
    public long defragment(long cursor, int budget) {
        PageStore pages = storage.pages();
        long next = dict.defragment(cursor, budget, node -> order.relocate(node, pages));
        order.relocateHead(pages);
        picked.clear();
        return next;
    }

    @Override
    public boolean release(int budget) {
        boolean done = dict.drain(budget, nodes::free);
        if (done) {
            order.freeHead();
        }
        return done;
    }

    static SortedTable copyOf(SortedForm source, Storage storage) {
        SortedTable copy = new SortedTable(storage);
        for (ScoreCursor cursor = source.walk(0, source.size(), false); cursor.next(); ) {
            copy.put(cursor.member(), cursor.score());
        }
        return copy;
    }

    @Override
    Slice randomMember() {
        return nodes.member(dict.random(storage.random()), picked);
    }

    @Override
    long countBefore(double score, Slice member, boolean orEqual) {
        return order.seek(score, member, orEqual);
    }

    long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        Slice member = new Slice();
        return dict.scan(cursor, node -> visitor.accept(nodes.member(node, member), nodes.score(node)));
    }

    String describe() {
        return dict.describe();
    }

    /** See {@link SortedSetValue#fill}. */
    void fill(Consumer<ObjDoubleConsumer<Slice>> source, DoubleBinaryOperator combine) {
        source.accept((member, score) -> {
            long hash = dict.hash(member);
            long node = dict.find(member, hash);
            if (node == PageStore.NULL) {
                addUnlinked(hash, member, score);
            } else {
                nodes.setScore(node, combine.applyAsDouble(nodes.score(node), score));
            }
        });
        dict.forEach(order::link);
    }

    private long addUnlinked(long hash, Slice member, double score) {
        storage.pages().checkpoint();
        long node = order.newNode(member, score);
        dict.add(hash, node);
        return node;
    }

    private void discard(long hash, long node) {
        dict.remove(hash, node);
        nodes.free(node);
    }
}
