package io.aeredis.ds.store;

import java.util.ArrayDeque;
import java.util.Arrays;

/**
 * An allocator over byte arrays. Allocations up to {@link #MAX_SHARED_SIZE} share 64 KiB pages by size class; a larger
 * one is a page of its own. Fresh memory has any content.
 *
 * <pre>
 * address, 37 bits:  | page id, never 0 (24) | offset in the page / 8 (13) |
 * </pre>
 */
public final class PageStore {
    public static final long NULL = 0;
    public static final int ADDRESS_BITS = 37;
    public static final int PAGE_SIZE = 1 << 16;
    public static final int MAX_SHARED_SIZE = 1 << 14;

    private static final int OFFSET_BITS = 13;
    private static final int MAX_PAGES = 1 << (ADDRESS_BITS - OFFSET_BITS);
    private static final int MIN_SPARE_PAGES = 16;
    private static final int MAX_ARRAY = Integer.MAX_VALUE - 16;

    /** The pages' bytes once more, which saves every read a hop through the {@link Page}. */
    private byte[][] arrays = new byte[16][];

    private Page[] pages = new Page[16];
    private final Page[] withRoom = new Page[SizeClasses.count()];
    private final ArrayDeque<byte[]> sparePages = new ArrayDeque<>();
    private int[] freeIds = new int[16];
    private int freeIdCount;
    private int nextId = 1;
    private long usedBytes;
    private long pageBytes;

    public byte[] array(long address) {
        return arrays[(int) (address >>> OFFSET_BITS)];
    }

    /** Like {@link #array}, for a number that need not be the address of anything. */
    public byte[] arrayOrNull(long address) {
        long id = address >>> OFFSET_BITS;
        return id < arrays.length ? arrays[(int) id] : null;
    }

    public static int offset(long address) {
        return ((int) address & ((1 << OFFSET_BITS) - 1)) * Long.BYTES;
    }

    /**
     * Returns the address of a later part of the same allocation: a multiple of 8 bytes on, within its first 64 KiB.
     */
    public static long advance(long address, int bytes) {
        return address + (bytes >>> 3);
    }

    /** Returns how many bytes the allocation really has. */
    public int capacity(long address) {
        return pageOf(address).slotSize;
    }

    /** Tells whether an allocation can hold the new size without wasting much more than a new one would. */
    public boolean fits(long address, int size) {
        int capacity = capacity(address);
        return size <= capacity && capacity - size <= Math.max(2 * Long.BYTES, capacity / 3);
    }

    /** Returns the sum of the capacities of all allocations. */
    public long usedBytes() {
        return usedBytes;
    }

    /** Returns the size of all pages, free slots and spare pages included. */
    public long reservedBytes() {
        return pageBytes + (long) sparePages.size() * PAGE_SIZE;
    }

    public long allocate(int size) {
        Page page = size > MAX_SHARED_SIZE ? addPage(size, size) : pageWithRoom(SizeClasses.classOf(size));
        int offset = page.takeSlot();
        if (size <= MAX_SHARED_SIZE && page.isFull()) {
            unlink(page);
        }
        usedBytes += page.slotSize;
        return advance((long) page.id << OFFSET_BITS, offset);
    }

    public long allocateZeroed(int size) {
        long address = allocate(size);
        Arrays.fill(array(address), offset(address), offset(address) + size, (byte) 0);
        return address;
    }

    /**
     * Gives an allocation a new size, keeping its first {@code keptBytes}, and returns its address, which may be new. A
     * large allocation that grows gets a quarter to spare, so that growing by steps takes linear time.
     */
    public long reallocate(long address, int size, int keptBytes) {
        if (fits(address, size)) {
            return address;
        }
        int capacity = capacity(address);
        boolean growsLarge = size > capacity && size > MAX_SHARED_SIZE;
        long moved = allocate(growsLarge ? (int) Math.max(size, Math.min(capacity + capacity / 4L, MAX_ARRAY)) : size);
        System.arraycopy(array(address), offset(address), array(moved), offset(moved), Math.min(keptBytes, size));
        free(address);
        return moved;
    }

    public void free(long address) {
        Page page = pageOf(address);
        usedBytes -= page.slotSize;
        if (page.slotSize > MAX_SHARED_SIZE) {
            removePage(page);
            return;
        }
        if (page.isFull()) {
            link(page);
        }
        page.returnSlot(offset(address));
        // The last page of a size stays, or one record coming and going would set up a page each time.
        if (page.isEmpty() && (page.previous != null || page.next != null)) {
            unlink(page);
            removePage(page);
        }
    }

    private Page pageOf(long address) {
        return pages[(int) (address >>> OFFSET_BITS)];
    }

    private Page pageWithRoom(int sizeClass) {
        if (withRoom[sizeClass] == null) {
            link(addPage(PAGE_SIZE, SizeClasses.slotSize(sizeClass)));
        }
        return withRoom[sizeClass];
    }

    private Page addPage(int size, int slotSize) {
        if (freeIdCount == 0 && nextId == pages.length) {
            growTables();
        }
        byte[] bytes = size == PAGE_SIZE && !sparePages.isEmpty() ? sparePages.removeLast() : new byte[size];
        Page page = new Page(freeIdCount > 0 ? freeIds[--freeIdCount] : nextId++, bytes, slotSize);
        pages[page.id] = page;
        arrays[page.id] = bytes;
        pageBytes += size;
        return page;
    }

    private void growTables() {
        if (nextId == MAX_PAGES) {
            throw new OutOfMemoryError("The page store has no address left");
        }
        freeIds = Arrays.copyOf(freeIds, nextId * 2);
        arrays = Arrays.copyOf(arrays, nextId * 2);
        pages = Arrays.copyOf(pages, nextId * 2);
    }

    private void removePage(Page page) {
        pages[page.id] = null;
        arrays[page.id] = null;
        freeIds[freeIdCount++] = page.id;
        pageBytes -= page.bytes.length;
        if (page.bytes.length == PAGE_SIZE) {
            sparePages.addLast(page.bytes);
        }
        // Spares save the collector work; beyond an eighth of the live pages they only hold memory.
        while (sparePages.size() > Math.max(MIN_SPARE_PAGES, pageBytes / PAGE_SIZE / 8)) {
            sparePages.removeFirst();
        }
    }

    private void link(Page page) {
        int sizeClass = SizeClasses.classOf(page.slotSize);
        page.next = withRoom[sizeClass];
        if (page.next != null) {
            page.next.previous = page;
        }
        withRoom[sizeClass] = page;
    }

    private void unlink(Page page) {
        if (page.previous == null) {
            withRoom[SizeClasses.classOf(page.slotSize)] = page.next;
        } else {
            page.previous.next = page.next;
        }
        if (page.next != null) {
            page.next.previous = page.previous;
        }
        page.previous = null;
        page.next = null;
    }
}
