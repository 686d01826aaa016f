package io.aeredis.ds.list;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.util.function.Predicate;

/** A view of one listpack as a list: the whole of a short list, or one node of a long one. */
final class PackedList implements Elements {
    private final Listpack listpack = new Listpack();
    private final Slice view = new Slice();

    PackedList wrap(ByteRegion bytes) {
        listpack.wrap(bytes);
        return this;
    }

    @Override
    public long size() {
        return listpack.size();
    }

    @Override
    public Slice get(long index) {
        return listpack.get(listpack.seek(index), view);
    }

    @Override
    public void insert(long index, Slice element) {
        listpack.insert(index == size() ? listpack.end() : listpack.seek(index), element);
    }

    @Override
    public void set(long index, Slice element) {
        listpack.replace(listpack.seek(index), element);
    }

    @Override
    public void delete(long index, long count) {
        listpack.delete(listpack.seek(index), (int) count);
    }

    boolean contains(Slice element) {
        return listpack.find(listpack.first(), element, 1) != Listpack.NONE;
    }

    @Override
    public long remove(Slice element, End from, long limit) {
        long removed = 0;
        int at = from == End.LEFT ? listpack.first() : listpack.last();
        while (at != Listpack.NONE && removed < limit) {
            int following = step(at, from);
            if (listpack.get(at, view).equals(element)) {
                int movedUp = listpack.delete(at, 1);
                following = from == End.LEFT ? movedUp : following;
                removed++;
            }
            at = following;
        }
        return removed;
    }

    @Override
    public boolean walk(long index, long count, End from, Predicate<Slice> visitor) {
        int at = listpack.seek(index);
        if (from == End.LEFT) {
            return listpack.visit(at, (int) count, view, visitor);
        }
        for (int left = (int) count; visitor.test(listpack.get(at, view)); at = listpack.previous(at)) {
            if (--left == 0) {
                return true;
            }
        }
        return false;
    }

    /** Moves the elements from the index on to the end of another listpack. */
    void moveTail(long index, PackedList target) {
        int at = listpack.seek(index);
        target.listpack.appendAll(listpack, at);
        listpack.delete(at, Integer.MAX_VALUE);
    }

    private int step(int position, End from) {
        return from == End.LEFT ? listpack.next(position) : listpack.previous(position);
    }
}
