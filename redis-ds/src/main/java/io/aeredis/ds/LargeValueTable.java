package io.aeredis.ds;

import java.util.Arrays;

/** Gives each large value a number, since a record can hold no reference. */
final class LargeValueTable {
    private LargeValue[] values = new LargeValue[16];
    private int[] freeHandles = new int[16];
    private int freeCount;
    private int nextHandle;

    int add(LargeValue value) {
        if (freeCount == 0 && nextHandle == values.length) {
            freeHandles = Arrays.copyOf(freeHandles, nextHandle * 2);
            values = Arrays.copyOf(values, nextHandle * 2);
        }
        int handle = freeCount > 0 ? freeHandles[--freeCount] : nextHandle++;
        values[handle] = value;
        return handle;
    }

    boolean isEmpty() {
        return freeCount == nextHandle;
    }

    int size() {
        return nextHandle - freeCount;
    }

    /** Returns a number above every handle in use. */
    int handleLimit() {
        return nextHandle;
    }

    LargeValue get(int handle) {
        return values[handle];
    }

    LargeValue remove(int handle) {
        LargeValue value = values[handle];
        values[handle] = null;
        freeHandles[freeCount++] = handle;
        return value;
    }
}
