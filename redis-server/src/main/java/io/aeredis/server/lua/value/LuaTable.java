package io.aeredis.server.lua.value;

import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntFunction;

/**
 * A table, without regard to its metatable. The keys 1 to n are an array, which may have holes but never ends in one.
 * All other pairs are a list in the order of their arrival, which is also the order of traversal; a long list has a
 * hash index. A removed pair keeps its key until the list is next full, so that a traversal may remove as it goes.
 */
public final class LuaTable extends LuaValue {
    private static final LuaValue[] NONE = {};
    private static final int MAX_UNINDEXED_PAIRS = 4;

    private LuaValue[] array;
    private int size;

    /** Keys and values in turn. */
    private LuaValue[] pairs;

    private int pairsEnd;

    /** Open addressing. A slot is 0, or the position of a value in {@link #pairs}. */
    private int[] index;

    private LuaTable metatable;
    private boolean readOnly;

    public LuaTable() {
        this(0, 0);
    }

    public LuaTable(int expectedElements, int expectedPairs) {
        array = expectedElements == 0 ? NONE : new LuaValue[expectedElements];
        pairs = expectedPairs == 0 ? NONE : new LuaValue[2 * expectedPairs];
        index = newIndex(expectedPairs);
    }

    /** Returns a table of one pair. */
    public static LuaTable of(LuaValue key, LuaValue value) {
        LuaTable table = new LuaTable(0, 1);
        table.put(key, value);
        return table;
    }

    /** Returns a border: an index whose value is not nil while the next one's is, or 0. */
    public int length() {
        return size;
    }

    /** Counts the pairs, one by one. */
    public int count() {
        int count = 0;
        for (int cursor = next(0); cursor != 0; cursor = next(cursor)) {
            count++;
        }
        return count;
    }

    public LuaValue get(int key) {
        if (key > 0 && key <= size) {
            return array[key - 1];
        }
        return pairsEnd == 0 ? null : valueAt(find(new LuaNumber(key)));
    }

    /** Looks only in the array. */
    public LuaValue element(int key) {
        return key > 0 && key <= size ? array[key - 1] : null;
    }

    public LuaValue get(LuaString key) {
        return valueAt(find(key));
    }

    public LuaValue get(String key) {
        return get(LuaString.of(key));
    }

    public LuaValue get(LuaValue key) {
        int position = asIndex(key);
        if (position > 0) {
            return get(position);
        }
        return key == null ? null : valueAt(find(key));
    }

    public void put(int key, LuaValue value) {
        if (key > 0 && key <= size) {
            array[key - 1] = value;
            if (value == null) {
                trim();
            }
        } else if (key == size + 1) {
            add(value);
        } else {
            putPair(new LuaNumber(key), value);
        }
    }

    public void put(String key, LuaValue value) {
        putPair(LuaString.of(key), value);
    }

    /** The key is neither nil nor NaN. */
    public void put(LuaValue key, LuaValue value) {
        int position = asIndex(key);
        if (position > 0) {
            put(position, value);
        } else {
            putPair(key, value);
        }
    }

    /** Sets the value after the border. */
    public void add(LuaValue value) {
        for (LuaValue next = value; next != null; next = pairsEnd == 0 ? null : takePair(size + 1)) {
            reserve(size + 1);
            array[size++] = next;
        }
    }

    /** Sets consecutive keys, holes included, as a constructor does. */
    public void putAll(int firstKey, int count, IntFunction<LuaValue> values) {
        int end = firstKey - 1 + count;
        reserve(end);
        for (int key = size + 1; pairsEnd > 0 && key <= end; key++) {
            array[key - 1] = takePair(key);
        }
        for (int i = 0; i < count; i++) {
            array[firstKey - 1 + i] = values.apply(i);
        }
        size = Math.max(size, end);
        trim();
        add(pairsEnd == 0 ? null : takePair(size + 1));
    }

    /** Moves the values from a key of the array on up by one, and sets that key. */
    public void insert(int key, LuaValue value) {
        int moved = size - key;
        add(array[size - 1]);
        System.arraycopy(array, key - 1, array, key, moved);
        array[key - 1] = value;
    }

    /** Takes a value out of the array, and moves the later ones down. */
    public LuaValue remove(int key) {
        LuaValue removed = array[key - 1];
        System.arraycopy(array, key, array, key - 1, size - key);
        put(size, null);
        return removed;
    }

    /**
     * Returns the cursor of the next pair, or 0 if there is none. A traversal starts from 0. Cursors into the array are
     * its keys, and the others are negative.
     */
    public int next(int cursor) {
        for (int key = cursor + 1; key > 0 && key <= size; key++) {
            if (array[key - 1] != null) {
                return key;
            }
        }
        for (int at = cursor < 0 ? 2 - cursor : 1; at < pairsEnd; at += 2) {
            if (pairs[at] != null) {
                return -at;
            }
        }
        return 0;
    }

    /** Returns the cursor of a key that is in the table, or was until lately; otherwise 0. */
    public int cursorOf(LuaValue key) {
        int position = asIndex(key);
        if (position > 0 && position <= size) {
            return position;
        }
        int at = find(key);
        return at == 0 && position > 0 && position <= array.length ? position : -at;
    }

    public LuaValue key(int cursor) {
        return cursor > 0 ? new LuaNumber(cursor) : pairs[-cursor - 1];
    }

    public LuaValue value(int cursor) {
        return cursor > 0 ? array[cursor - 1] : pairs[-cursor];
    }

    public LuaTable metatable() {
        return metatable;
    }

    public void setMetatable(LuaTable metatable) {
        this.metatable = metatable;
    }

    /** Tells whether scripts must be kept from changing the table. Java code still can. */
    public boolean isReadOnly() {
        return readOnly;
    }

    /** Makes this table read-only, with its metatable and all tables that they hold. */
    public void freeze() {
        if (!readOnly) {
            readOnly = true;
            forEachReference(value -> {
                if (value instanceof LuaTable table) {
                    table.freeze();
                }
            });
        }
    }

    @Override
    public String typeName() {
        return "table";
    }

    @Override
    public long ownBytes() {
        return 72 + 4L * ((long) array.length + pairs.length + (index == null ? 0 : index.length));
    }

    @Override
    public void forEachReference(Consumer<LuaValue> taker) {
        taker.accept(metatable);
        Arrays.stream(array, 0, size).forEach(taker);
        Arrays.stream(pairs, 0, pairsEnd).forEach(taker);
    }

    /** Returns the key as an int if it is one, and otherwise 0. */
    private static int asIndex(LuaValue key) {
        return key instanceof LuaNumber number && (int) number.value() == number.value() ? (int) number.value() : 0;
    }

    private static int[] newIndex(int pairCapacity) {
        return pairCapacity <= MAX_UNINDEXED_PAIRS ? null : new int[Integer.highestOneBit(pairCapacity - 1) * 4];
    }

    private void reserve(int capacity) {
        if (capacity > array.length) {
            array = Arrays.copyOf(array, Math.max(capacity, Math.max(4, 2 * array.length)));
        }
    }

    private void trim() {
        while (size > 0 && array[size - 1] == null) {
            size--;
        }
    }

    private LuaValue valueAt(int at) {
        return at == 0 ? null : pairs[at];
    }

    /** Removes a key without a trace, since a traversal will now meet it in the array. */
    private LuaValue takePair(int key) {
        int at = find(new LuaNumber(key));
        LuaValue value = valueAt(at);
        if (at != 0) {
            pairs[at - 1] = null;
            pairs[at] = null;
        }
        return value;
    }

    /** Returns the position of the key's value, or 0. */
    private int find(LuaValue key) {
        if (index == null) {
            for (int at = 0; at < pairsEnd; at += 2) {
                if (isSame(pairs[at], key)) {
                    return at + 1;
                }
            }
            return 0;
        }
        int mask = index.length - 1;
        int slot = hashOf(key) & mask;
        while (index[slot] != 0 && !isSame(pairs[index[slot] - 1], key)) {
            slot = (slot + 1) & mask;
        }
        return index[slot];
    }

    /** Strings come first here and below, so that the commonest keys need no virtual call. */
    private static boolean isSame(LuaValue stored, LuaValue key) {
        if (key instanceof LuaString text) {
            return stored == key
                    || (stored instanceof LuaString other && other.hashCode() == text.hashCode() && other.equals(text));
        }
        return key.equals(stored);
    }

    private static int hashOf(LuaValue key) {
        return key instanceof LuaString text ? text.hashCode() : key.hashCode();
    }

    private void putPair(LuaValue key, LuaValue value) {
        int at = find(key);
        if (at != 0) {
            pairs[at] = value;
        } else if (value != null) {
            if (pairsEnd == pairs.length) {
                rebuildPairs();
            }
            appendPair(key, value);
        }
    }

    private void appendPair(LuaValue key, LuaValue value) {
        pairs[pairsEnd] = key;
        pairs[pairsEnd + 1] = value;
        if (index != null) {
            int mask = index.length - 1;
            int slot = hashOf(key) & mask;
            while (index[slot] != 0) {
                slot = (slot + 1) & mask;
            }
            index[slot] = pairsEnd + 1;
        }
        pairsEnd += 2;
    }

    private void rebuildPairs() {
        LuaValue[] old = pairs;
        int live = 0;
        for (int at = 1; at < old.length; at += 2) {
            live += old[at] == null ? 0 : 1;
        }
        int capacity = Math.max(MAX_UNINDEXED_PAIRS, 2 * live);
        // Both are allocated before either is used, so that running out of memory leaves the table whole.
        int[] emptyIndex = newIndex(capacity);
        pairs = new LuaValue[2 * capacity];
        index = emptyIndex;
        pairsEnd = 0;
        for (int at = 1; at < old.length; at += 2) {
            if (old[at] != null) {
                appendPair(old[at - 1], old[at]);
            }
        }
    }
}
