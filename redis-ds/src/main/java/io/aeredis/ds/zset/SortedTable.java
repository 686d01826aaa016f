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
    private final Members members;
    private final Skiplist order;
    private final Dict dict;
    private final Slice picked = new Slice();

    public SortedTable(Storage storage) {
        this.storage = storage;
        this.members = new Members(storage.pages());
        this.order = new Skiplist(members, storage.pages(), storage.random());
        this.dict = storage.newDict(members::name);
    }

    @Override
    public long size() {
        return dict.size();
    }

    /** Returns NaN if there is no such member. */
    @Override
    public double score(Slice member) {
        long record = dict.find(member, dict.hash(member));
        return record == PageStore.NULL ? Double.NaN : members.score(record);
    }

    /** Sets a member's score, which must not be NaN. Returns the old one, or NaN if the member is new. */
    @Override
    public double put(Slice member, double score) {
        long hash = dict.hash(member);
        long record = dict.find(member, hash);
        if (record == PageStore.NULL) {
            order.add(addUnordered(hash, member, score));
            return Double.NaN;
        }
        double old = members.score(record);
        if (old != score) {
            order.remove(record);
            members.setScore(record, score);
            order.add(record);
        }
        return old;
    }

    @Override
    public boolean remove(Slice member) {
        long hash = dict.hash(member);
        long record = dict.find(member, hash);
        if (record != PageStore.NULL) {
            order.remove(record);
            discard(hash, record);
        }
        return record != PageStore.NULL;
    }

    /** Removes the members from one rank up to, and not including, another. */
    @Override
    public void removeRange(long from, long to) {
        order.removeRange(from, to, record -> discard(dict.hashOfRecord(record), record));
    }

    /** Returns the first member of a table that is not empty, as a view that is good until the table's next use. */
    public Slice firstMember() {
        return members.name(order.first(), picked);
    }

    /** Returns the lowest score of a table that is not empty. */
    public double firstScore() {
        return members.score(order.first());
    }

    /** Walks the members from one rank up to, and not including, another; if {@code descending}, from the last down. */
    @Override
    public ScoreCursor walk(long from, long to, boolean descending) {
        return order.walk(from, to, descending);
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
        return members.memoryBytes() + order.memoryBytes() + dict.memoryBytes();
    }

    @Override
    public long defragment(long cursor, int budget) {
        long next = dict.defragment(cursor, budget, order::relocate);
        order.forgetSearch();
        picked.clear();
        return next;
    }

    @Override
    public boolean release(int budget) {
        return dict.drain(budget, members::free) && order.release(budget);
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
        return members.name(dict.random(storage.random()), picked);
    }

    @Override
    long countBefore(double score, Slice member, boolean orEqual) {
        return order.seek(score, member, orEqual);
    }

    long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        Slice member = new Slice();
        return dict.scan(cursor, record -> visitor.accept(members.name(record, member), members.score(record)));
    }

    String describe() {
        return dict.describe();
    }

    /** See {@link SortedSetValue#fill}. */
    void fill(Consumer<ObjDoubleConsumer<Slice>> source, DoubleBinaryOperator combine) {
        source.accept((member, score) -> {
            long hash = dict.hash(member);
            long record = dict.find(member, hash);
            if (record == PageStore.NULL) {
                addUnordered(hash, member, score);
            } else {
                members.setScore(record, combine.applyAsDouble(members.score(record), score));
            }
        });
        dict.forEach(order::add);
    }

    private long addUnordered(long hash, Slice member, double score) {
        storage.pages().checkpoint();
        long record = members.allocate(member, score);
        dict.add(hash, record);
        return record;
    }

    private void discard(long hash, long record) {
        dict.remove(hash, record);
        members.free(record);
    }
}
