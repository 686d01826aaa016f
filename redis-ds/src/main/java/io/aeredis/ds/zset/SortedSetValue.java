package io.aeredis.ds.zset;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.MemberValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ObjDoubleConsumer;

/** Distinct members in the order of their scores: a listpack while it is small, and then a {@link SortedTable}. */
public final class SortedSetValue extends MemberValue {
    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "zset";
        }

        @Override
        public Class<SortedSetValue> viewClass() {
            return SortedSetValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new SortedSetValue(entry);
        }
    }

    /** The rank of a member that is not in the set. */
    public static final long NO_RANK = -1;

    /** The most that a member and its score take in a listpack, beyond the member's length. */
    private static final int MAX_PAIR_OVERHEAD = Listpack.MAX_ELEMENT_OVERHEAD + 32;

    private final SortedListpack packed;

    private SortedSetValue(Entry entry) {
        super(entry);
        packed = new SortedListpack(
                new Listpack().wrap(entry.payload()), entry.storage().random());
    }

    /** Returns a member's score, or NaN if the member is missing or the set is the null of a missing key. */
    public static double scoreIn(SortedSetValue set, Slice member) {
        return set == null ? Double.NaN : set.score(member);
    }

    @Override
    public long size() {
        return form().size();
    }

    /** Returns NaN if there is no such member. */
    public double score(Slice member) {
        return form().score(member);
    }

    /** Sets a member's score, which must not be NaN. Returns the old one, or NaN if the member is new. */
    public double put(Slice member, double score) {
        if (!entry.isLarge()
                && !fitsListpack(
                        packed.size() + 1, member.length(), entry.payload().length())
                && Double.isNaN(packed.score(member))) {
            expand();
        }
        return form().put(member, score);
    }

    public boolean remove(Slice member) {
        return form().remove(member);
    }

    /** Removes the members from one rank up to, and not including, another. */
    public void removeRange(long from, long to) {
        form().removeRange(from, to);
    }

    /** Returns the number of members before this one, or {@link #NO_RANK}. */
    public long rank(Slice member) {
        double score = score(member);
        return Double.isNaN(score) ? NO_RANK : form().countBefore(score, member, false);
    }

    /** Counts the members with a lower score, and if {@code orEqual} those with the same. */
    public long countBelow(double score, boolean orEqual) {
        return form().countBefore(score, null, orEqual);
    }

    /** Counts the members whose bytes sort before a name. This has a meaning only if all scores are the same. */
    public long countBelow(Slice name, boolean orEqual) {
        return form().countBefore(SortedForm.ANY_SCORE, name, orEqual);
    }

    /** Walks all members in order. */
    public ScoreCursor walk() {
        return walk(0, size(), false);
    }

    /** Walks the members from one rank up to, and not including, another; if {@code descending}, from the last down. */
    public ScoreCursor walk(long from, long to, boolean descending) {
        return form().walk(from, to, descending);
    }

    /** Visits the members in order. */
    @Override
    public void forEachMember(Consumer<Slice> visitor) {
        for (ScoreCursor cursor = walk(); cursor.next(); ) {
            visitor.accept(cursor.member());
        }
    }

    /** Visits the members in order, with their scores. */
    public void forEach(ObjDoubleConsumer<Slice> visitor) {
        for (ScoreCursor cursor = walk(); cursor.next(); ) {
            visitor.accept(cursor.member(), cursor.score());
        }
    }

    /** Visits the members at a SCAN cursor and returns the next one. A small set is visited whole. */
    public long scan(long cursor, ObjDoubleConsumer<Slice> visitor) {
        if (form() instanceof SortedTable table) {
            return table.scan(cursor, visitor);
        }
        forEach(visitor);
        return 0;
    }

    @Override
    public Slice randomMember() {
        return form().randomMember();
    }

    /** Skips the small form if this many members are about to be added. */
    public void expect(long count) {
        if (count > entry.storage().limit(Limit.ZSET_MAX_LISTPACK_ENTRIES)) {
            expand();
        }
    }

    /** Takes the large form, in which a result of unknown size is best built. */
    public void expand() {
        if (!entry.isLarge()) {
            entry.setLarge(Encoding.SKIPLIST, SortedTable.copyOf(packed, entry.storage()));
        }
    }

    /**
     * Replaces the content by what the source hands to the consumer that it is given. The scores of a member that comes
     * again are combined, and the members are put in order only once, at the end. The set takes the large form.
     */
    public void fill(Consumer<ObjDoubleConsumer<Slice>> source, DoubleBinaryOperator combine) {
        SortedTable table = new SortedTable(entry.storage());
        entry.setLarge(Encoding.SKIPLIST, table);
        table.fill(source, combine);
    }

    /** Takes the small form if the thresholds allow it. A set never does so by itself. */
    public void compact() {
        if (!entry.isLarge()) {
            return;
        }
        Sds bytes = new Sds();
        SortedListpack small = new SortedListpack(
                new Listpack().initialize(bytes), entry.storage().random());
        for (ScoreCursor cursor = walk(); cursor.next(); ) {
            if (!fitsListpack(size(), cursor.member().length(), bytes.length())) {
                return;
            }
            small.append(cursor.member(), cursor.score());
        }
        entry.setPacked(Encoding.LISTPACK, bytes.view());
    }

    @Override
    public String describeStructure() {
        return form() instanceof SortedTable table ? table.describe() : "";
    }

    @Override
    protected void initialize() {
        new Listpack().initialize(entry.payload());
        entry.setEncoding(Encoding.LISTPACK);
    }

    private boolean fitsListpack(long members, int newMemberLength, int bytesSoFar) {
        return members <= entry.storage().limit(Limit.ZSET_MAX_LISTPACK_ENTRIES)
                && newMemberLength <= entry.storage().limit(Limit.ZSET_MAX_LISTPACK_VALUE)
                && newMemberLength <= Listpack.MAX_BYTES - MAX_PAIR_OVERHEAD - bytesSoFar;
    }

    private SortedForm form() {
        return entry.isLarge() ? (SortedTable) entry.large() : packed;
    }
}
