package io.aeredis.ds.element;

import io.aeredis.ds.LargeValue;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.dict.Dict;
import io.aeredis.ds.store.PageStore;
import java.util.function.BiConsumer;
import java.util.function.LongConsumer;

/**
 * A map from names to values, each pair one record in the page store. A set is such a map with empty values. Slices
 * that it returns are good until its next use.
 *
 * <pre>
 * | name length (1) | value length (1) | name | value |                 if both are short
 * | 255 | name length (4) | value length (4) | name | value |          otherwise
 * </pre>
 */
public final class ElementTable implements LargeValue {
    private static final int WIDE = 0xff;
    private static final int SHORT_HEADER = 2;
    private static final int WIDE_HEADER = 9;

    private final Storage storage;
    private final PageStore pages;
    private final Dict dict;
    private final Slice name = new Slice();
    private final Slice value = new Slice();
    private long recordBytes;

    public ElementTable(Storage storage) {
        this.storage = storage;
        this.pages = storage.pages();
        this.dict = storage.newDict(this::nameOf);
    }

    public long size() {
        return dict.size();
    }

    /** Returns null if there is no such name. */
    public Slice get(Slice wanted) {
        long address = dict.find(wanted, dict.hash(wanted));
        return address == PageStore.NULL ? null : valueOf(address, value);
    }

    /** Returns true if the name is new. */
    public boolean put(Slice newName, Slice newValue) {
        pages.checkpoint();
        long hash = dict.hash(newName);
        long old = dict.find(newName, hash);
        boolean wide = newName.length() >= WIDE || newValue.length() >= WIDE;
        int size = Math.addExact((wide ? WIDE_HEADER : SHORT_HEADER) + newName.length(), newValue.length());
        long address = old != PageStore.NULL && pages.fits(old, size) ? old : allocate(size);
        write(address, wide, newName, newValue);
        if (old == PageStore.NULL) {
            dict.add(hash, address);
        } else if (address != old) {
            dict.replace(hash, old, address);
            free(old);
        }
        return old == PageStore.NULL;
    }

    public boolean remove(Slice wanted) {
        long hash = dict.hash(wanted);
        long address = dict.find(wanted, hash);
        if (address != PageStore.NULL) {
            dict.remove(hash, address);
            free(address);
        }
        return address != PageStore.NULL;
    }

    /** Returns a name chosen at random from a table that is not empty. */
    public Slice randomName() {
        return nameOf(dict.random(storage.random()), name);
    }

    /** Visits each name with its value. The visitor may read the table, and must not change it. */
    public void forEach(BiConsumer<Slice, Slice> visitor) {
        dict.forEach(visiting(visitor));
    }

    /** Visits the pairs at a SCAN cursor, and returns the next cursor. */
    public long scan(long cursor, BiConsumer<Slice, Slice> visitor) {
        return dict.scan(cursor, visiting(visitor));
    }

    public String describe() {
        return dict.describe();
    }

    @Override
    public ElementTable copy() {
        ElementTable copy = new ElementTable(storage);
        forEach(copy::put);
        return copy;
    }

    @Override
    public long touchAhead(long[] hashes, int count) {
        return dict.touchAhead(hashes, count);
    }

    @Override
    public long memoryBytes() {
        return recordBytes + dict.memoryBytes();
    }

    @Override
    public long defragment(long cursor, int budget) {
        name.clear();
        value.clear();
        return dict.defragment(cursor, budget, pages::relocate);
    }

    @Override
    public boolean release(int budget) {
        return dict.drain(budget, this::free);
    }

    private LongConsumer visiting(BiConsumer<Slice, Slice> visitor) {
        Slice visitedName = new Slice();
        Slice visitedValue = new Slice();
        return address -> visitor.accept(nameOf(address, visitedName), valueOf(address, visitedValue));
    }

    private Slice nameOf(long address, Slice into) {
        byte[] array = pages.array(address);
        int start = PageStore.offset(address);
        int length = array[start] & 0xff;
        return length == WIDE
                ? into.wrap(array, start + WIDE_HEADER, LittleEndian.getInt(array, start + 1))
                : into.wrap(array, start + SHORT_HEADER, length);
    }

    private Slice valueOf(long address, Slice into) {
        byte[] array = nameOf(address, into).array();
        int start = PageStore.offset(address);
        int length = (array[start] & 0xff) == WIDE
                ? LittleEndian.getInt(array, start + 1 + Integer.BYTES)
                : array[start + 1] & 0xff;
        return into.wrap(array, into.offset() + into.length(), length);
    }

    private void write(long address, boolean wide, Slice newName, Slice newValue) {
        byte[] array = pages.array(address);
        int start = PageStore.offset(address);
        if (wide) {
            array[start] = (byte) WIDE;
            LittleEndian.putInt(array, start + 1, newName.length());
            LittleEndian.putInt(array, start + 1 + Integer.BYTES, newValue.length());
        } else {
            array[start] = (byte) newName.length();
            array[start + 1] = (byte) newValue.length();
        }
        int nameAt = start + (wide ? WIDE_HEADER : SHORT_HEADER);
        newName.copyTo(array, nameAt);
        newValue.copyTo(array, nameAt + newName.length());
    }

    private long allocate(int size) {
        long address = pages.allocate(size);
        recordBytes += pages.capacity(address);
        return address;
    }

    private void free(long address) {
        recordBytes -= pages.capacity(address);
        pages.free(address);
    }
}
