package io.aeredis.ds.store;

import java.util.Arrays;

/** The slot sizes of shared pages: steps of 8 bytes up to 128, then eight steps to each doubling. */
final class SizeClasses {
    private static final int[] SLOT_SIZES = slotSizes();
    private static final byte[] CLASS_BY_WORDS = classByWords();

    private SizeClasses() {}

    static int count() {
        return SLOT_SIZES.length;
    }

    static int classOf(int size) {
        return CLASS_BY_WORDS[(size + Long.BYTES - 1) / Long.BYTES];
    }

    static int slotSize(int sizeClass) {
        return SLOT_SIZES[sizeClass];
    }

    private static int[] slotSizes() {
        int[] sizes = new int[Byte.MAX_VALUE];
        int count = 0;
        for (int size = Long.BYTES;
                size <= PageStore.MAX_SHARED_SIZE;
                size += Math.max(Long.BYTES, Integer.highestOneBit(size) / 8)) {
            // Widen the slot over what would be left unused at the page's end.
            int widened = (PageStore.PAGE_SIZE / (PageStore.PAGE_SIZE / size)) & -Long.BYTES;
            if (count == 0 || widened > sizes[count - 1]) {
                sizes[count++] = widened;
            }
        }
        return Arrays.copyOf(sizes, count);
    }

    private static byte[] classByWords() {
        byte[] classes = new byte[PageStore.MAX_SHARED_SIZE / Long.BYTES + 1];
        byte sizeClass = 0;
        for (int words = 0; words < classes.length; words++) {
            if (words * Long.BYTES > SLOT_SIZES[sizeClass]) {
                sizeClass++;
            }
            classes[words] = sizeClass;
        }
        return classes;
    }
}
