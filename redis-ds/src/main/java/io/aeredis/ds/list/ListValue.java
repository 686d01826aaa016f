package io.aeredis.ds.list;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.LongPredicate;
import java.util.function.Predicate;

/**
 * A list of strings: a listpack while it is short, and then a quicklist, until it is short again. Indexes count from
 * the left and must be in range. Slices passed in must not point into this list.
 */
public final class ListValue extends Value {
    /** What {@link #indexOf} returns if there is no such element. */
    public static final long NOT_FOUND = -1;

    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "list";
        }

        @Override
        public Class<ListValue> viewClass() {
            return ListValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new ListValue(entry);
        }
    }

    /** Takes a list in the pieces that a file stores. The bytes that it is shown last until the list changes. */
    public interface NodeVisitor {
        void listpack(Slice bytes);

        /** Takes one element that is too large for a listpack. */
        void plain(Slice element);
    }

    private final PackedList packed;

    private ListValue(Entry entry) {
        super(entry);
        packed = new PackedList().wrap(entry.payload());
    }

    /** Returns the size of a list, or 0 for the null of a missing key. */
    public static long sizeOf(ListValue list) {
        return list == null ? 0 : list.size();
    }

    public long size() {
        return elements().size();
    }

    /** Returns an element, good until the list is next used. */
    public Slice get(long index) {
        Elements elements = elements();
        return elements.get(Objects.checkIndex(index, elements.size()));
    }

    /** Returns the element at an end, good until the list is next used. */
    public Slice peek(End end) {
        return get(end.indexAt(0, size()));
    }

    public void push(End end, Slice element) {
        insert(end == End.LEFT ? 0 : size(), element);
    }

    /** Pushes the elements that the function gives from one index up to another. The encoding is chosen once. */
    public void pushAll(End end, IntFunction<Slice> source, int from, int to) {
        long bytes = 0;
        for (int i = from; i < to && !entry.isLarge(); i++) {
            // Even empty elements count, or a listpack could take any number of them.
            bytes += Math.max(source.apply(i).length(), 1);
        }
        Elements elements = withRoomFor(bytes, to - from);
        for (int i = from; i < to; i++) {
            elements.insert(end == End.LEFT ? 0 : elements.size(), source.apply(i));
        }
    }

    /** Inserts so that the element has the index, which may be the size. */
    public void insert(long index, Slice element) {
        Objects.checkIndex(index, size() + 1);
        withRoomFor(element.length(), 1).insert(index, element);
    }

    public void set(long index, Slice element) {
        Objects.checkIndex(index, size());
        withRoomFor(element.length(), 1).set(index, element);
        packIfShort();
    }

    /** Deletes so many elements at an end. */
    public void drop(End end, long count) {
        Elements elements = elements();
        Objects.checkIndex(count, elements.size() + 1);
        if (count > 0) {
            elements.delete(end == End.LEFT ? 0 : elements.size() - count, count);
            packIfShort();
        }
    }

    /** Deletes up to {@code limit} elements equal to this one, those nearest to an end, and returns how many. */
    public long remove(Slice element, End from, long limit) {
        long removed = elements().remove(element, from, limit);
        if (removed > 0) {
            packIfShort();
        }
        return removed;
    }

    /**
     * Passes over {@code skipped} elements at an end, and visits the {@code count} that follow. The visitor gets a view
     * that is good for that visit, and must not use this list.
     */
    public void forEach(End from, long skipped, long count, Consumer<Slice> visitor) {
        walk(from, skipped, count, element -> {
            visitor.accept(element);
            return true;
        });
    }

    /** Looks at {@code count} elements from an end, and hands over the index of each match while that returns true. */
    public void search(Slice wanted, End from, long count, LongPredicate onMatch) {
        long size = size();
        long[] steps = {0};
        walk(from, 0, count, element -> {
            long step = steps[0]++;
            return !element.equals(wanted) || onMatch.test(from.indexAt(step, size));
        });
    }

    /** Returns the index of the leftmost element equal to this one, or {@link #NOT_FOUND}. */
    public long indexOf(Slice element) {
        long[] found = {NOT_FOUND};
        search(element, End.LEFT, size(), index -> {
            found[0] = index;
            return false;
        });
        return found[0];
    }

    /** A short list is one node. */
    public long nodeCount() {
        return entry.isLarge() ? quicklist().nodeCount() : 1;
    }

    /**
     * Returns a step that visits the next node from the left, and tells whether more are left. Between steps the list,
     * which must not be empty, may be read but not changed.
     */
    public BooleanSupplier visitNodes(NodeVisitor visitor) {
        if (entry.isLarge()) {
            return quicklist().visitNodes(visitor);
        }
        return () -> {
            visitor.listpack(entry.payload().view(new Slice()));
            return false;
        };
    }

    /** Appends all elements of a listpack, which the caller has validated, without taking it apart. */
    public void appendListpack(Slice listpack) {
        if (listpack.length() == Listpack.EMPTY_BYTES) {
            return;
        }
        if (size() > 0) {
            toQuicklist().appendListpack(listpack);
        } else {
            entry.setPacked(Encoding.LISTPACK, listpack);
            withRoomFor(0, 0);
        }
    }

    @Override
    public boolean shouldVanish() {
        return size() == 0;
    }

    @Override
    public String describeStructure() {
        return entry.isLarge() ? quicklist().describe() : "";
    }

    @Override
    protected void initialize() {
        new Listpack().initialize(entry.payload());
        entry.setEncoding(Encoding.LISTPACK);
    }

    private void walk(End from, long skipped, long count, Predicate<Slice> visitor) {
        Elements elements = elements();
        Objects.checkFromIndexSize(skipped, count, elements.size());
        if (count > 0) {
            elements.walk(from.indexAt(skipped, elements.size()), count, from, visitor);
        }
    }

    private Elements withRoomFor(long bytes, int count) {
        boolean staysPacked = !entry.isLarge()
                && Fill.configured(entry.storage()).allows(entry.payload().length() + bytes, packed.size() + count);
        return staysPacked ? packed : toQuicklist();
    }

    private Quicklist toQuicklist() {
        if (!entry.isLarge()) {
            Quicklist quicklist = new Quicklist(entry.storage());
            if (packed.size() > 0) {
                quicklist.appendListpack(entry.payload().view(new Slice()));
            }
            entry.setLarge(Encoding.QUICKLIST, quicklist);
        }
        return quicklist();
    }

    private void packIfShort() {
        Node only = entry.isLarge() ? quicklist().onlyListpack() : null;
        if (only != null && Fill.configured(entry.storage()).allowsTwice(only.byteLength(), only.count)) {
            // A copy, because the node is freed before the record is filled.
            entry.setPacked(Encoding.LISTPACK, only.read().view(new Slice()).copy());
        }
    }

    private Elements elements() {
        return entry.isLarge() ? quicklist() : packed;
    }

    private Quicklist quicklist() {
        return (Quicklist) entry.large();
    }
}
