package io.aeredis.ds.store;

import io.aeredis.ds.bytes.NoRoomError;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.LongPredicate;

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

    /** Three to a page. With two, too much would be wasted. */
    public static final int MAX_SHARED_SIZE = (PAGE_SIZE / 3) & -Long.BYTES;

    private static final int OFFSET_BITS = 13;
    private static final int MAX_PAGES = 1 << (ADDRESS_BITS - OFFSET_BITS);
    private static final int MIN_SPARE_PAGES = 16;
    private static final int MAX_ARRAY = Integer.MAX_VALUE - 16;

    /** The list after those of the size classes holds the pages that are being emptied. */
    private static final int DRAINING = SizeClasses.count();

    /** Bounds the time that choosing the pages of one size class takes. */
    private static final int MAX_COMPARED_PAGES = 1 << 14;

    long blockCount;

    /** The pages' bytes once more, which saves every read a hop through the {@link Page}. */
    private byte[][] arrays = new byte[16][];

    private Page[] pages = new Page[16];
    private final Page[] withRoom = new Page[DRAINING + 1];
    private final ArrayDeque<byte[]> sparePages = new ArrayDeque<>();
    private int[] freeIds = new int[16];
    private int freeIdCount;
    private int nextId = 1;
    private long usedBytes;
    private long pageBytes;
    private long droppedBytes;
    private long movedCount;
    private long stayedCount;
    private LongPredicate room = bytes -> true;
    private boolean interruptible;
    private boolean outOfRoom;

    /** Sets what is asked, before the store grows, whether the heap can spare that many bytes. */
    public void setRoom(LongPredicate room) {
        this.room = room;
    }

    /** Fails, before anything has changed, unless the heap can spare that much. */
    public void requireRoom(long bytes) {
        if (bytes > PAGE_SIZE && !room.test(bytes)) {
            throw new NoRoomError(bytes);
        }
    }

    /**
     * Sets whether {@link #checkpoint} may fail. Small allocations are never refused, since they come in the middle of
     * changes; work that can be thrown away whole is stopped between two elements instead.
     */
    public void setInterruptible(boolean interruptible) {
        this.interruptible = interruptible;
        outOfRoom = false;
    }

    /** Marks a point at which every structure is whole. */
    public void checkpoint() {
        if (outOfRoom && interruptible) {
            throw new NoRoomError(PAGE_SIZE);
        }
    }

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

    /** Returns the size of the pages that hold something. */
    public long activeBytes() {
        return pageBytes;
    }

    /** Returns the size of all pages that have ever been left to the collector. */
    public long droppedBytes() {
        return droppedBytes;
    }

    public long blockCount() {
        return blockCount;
    }

    /** Returns how often {@link #relocate} has moved an allocation. */
    public long movedCount() {
        return movedCount;
    }

    /** Returns how often {@link #relocate} has left one in place. */
    public long stayedCount() {
        return stayedCount;
    }

    /** Leaves the spare pages to the collector. */
    public void dropSpares() {
        droppedBytes += (long) sparePages.size() * PAGE_SIZE;
        sparePages.clear();
    }

    public static int sizeClassCount() {
        return SizeClasses.count();
    }

    /** Starts emptying the sparsest pages of a size class, as many as the free slots of the others can take in. */
    public void startDraining(int sizeClass) {
        List<Page> candidates = new ArrayList<>();
        long freeSlots = 0;
        for (Page page = withRoom[sizeClass];
                page != null && candidates.size() < MAX_COMPARED_PAGES;
                page = page.next) {
            candidates.add(page);
            freeSlots += page.slotCount() - page.usedSlots();
        }
        candidates.sort(Comparator.comparingInt(Page::usedSlots));
        for (Page page : candidates) {
            freeSlots -= page.slotCount();
            if (freeSlots < 0) {
                return;
            }
            unlink(page);
            if (page.isEmpty()) {
                removePage(page);
            } else {
                page.draining = true;
                link(page);
            }
        }
    }

    public boolean isDraining() {
        return withRoom[DRAINING] != null;
    }

    /** Tells whether {@link #relocate} would move the allocation. */
    public boolean shouldMove(long address) {
        return pageOf(address).draining;
    }

    /** Moves an allocation if its page is being emptied, and returns its address. Its capacity stays the same. */
    public long relocate(long address) {
        Page page = pageOf(address);
        if (!page.draining) {
            stayedCount++;
            return address;
        }
        long moved = allocate(page.slotSize);
        System.arraycopy(page.bytes, offset(address), array(moved), offset(moved), page.slotSize);
        free(address);
        movedCount++;
        return moved;
    }

    /** Moves the blocks out of one page that is being emptied. If anything else is left in it, it is used again. */
    public void finishDrainingPage() {
        Page page = withRoom[DRAINING];
        while (page.firstBlock != null) {
            page.firstBlock.relocate();
        }
        if (!page.isEmpty()) {
            reopen(page);
        }
    }

    /** Uses all pages again. */
    public void stopDraining() {
        while (isDraining()) {
            reopen(withRoom[DRAINING]);
        }
    }

    private void reopen(Page page) {
        unlink(page);
        page.draining = false;
        link(page);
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
        int capacity = capacity(address);
        // Shrinking must not fail, since it comes after a removal.
        if (fits(address, size) || (size < capacity && size > PAGE_SIZE && !room.test(size))) {
            return address;
        }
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
        if (page.isEmpty() && (page.draining || page.previous != null || page.next != null)) {
            unlink(page);
            removePage(page);
        }
    }

    Page pageOf(long address) {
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
        byte[] bytes = size == PAGE_SIZE && !sparePages.isEmpty() ? sparePages.removeLast() : newArray(size);
        Page page = new Page(freeIdCount > 0 ? freeIds[--freeIdCount] : nextId++, bytes, slotSize);
        pages[page.id] = page;
        arrays[page.id] = bytes;
        pageBytes += size;
        return page;
    }

    private byte[] newArray(int size) {
        requireRoom(size);
        outOfRoom |= size <= PAGE_SIZE && !room.test(size);
        return new byte[size];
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
        } else {
            droppedBytes += page.bytes.length;
        }
        // Spares save the collector work; beyond an eighth of the live pages they only hold memory.
        while (sparePages.size() > Math.max(MIN_SPARE_PAGES, pageBytes / PAGE_SIZE / 8)) {
            droppedBytes += sparePages.removeFirst().length;
        }
    }

    private void link(Page page) {
        int list = listOf(page);
        page.next = withRoom[list];
        if (page.next != null) {
            page.next.previous = page;
        }
        withRoom[list] = page;
    }

    private void unlink(Page page) {
        if (page.previous == null) {
            withRoom[listOf(page)] = page.next;
        } else {
            page.previous.next = page.next;
        }
        if (page.next != null) {
            page.next.previous = page.previous;
        }
        page.previous = null;
        page.next = null;
    }

    private static int listOf(Page page) {
        return page.draining ? DRAINING : SizeClasses.classOf(page.slotSize);
    }
}
