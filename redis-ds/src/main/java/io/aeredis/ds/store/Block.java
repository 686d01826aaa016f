package io.aeredis.ds.store;

import io.aeredis.ds.bytes.ByteRegion;

/** A resizable allocation of its own in the store, such as one node of a long list. It must be freed. */
public final class Block extends ByteRegion {
    private final PageStore pages;
    private long address;

    /** Neighbours among the blocks of one page. Through that list a block is moved without its owner's help. */
    private Block previous;

    private Block next;

    public Block(PageStore pages, int length) {
        this.pages = pages;
        pointAt(pages.allocate(length), length);
        join(pages.pageOf(address));
        pages.blockCount++;
    }

    @Override
    public void resize(int newLength) {
        Page old = pages.pageOf(address);
        follow(old, pages.reallocate(address, newLength, length), newLength);
    }

    public int capacity() {
        return pages.capacity(address);
    }

    public Block copy() {
        Block copy = new Block(pages, length);
        System.arraycopy(array, offset, copy.array, copy.offset, length);
        return copy;
    }

    public void free() {
        leave(pages.pageOf(address));
        pages.blockCount--;
        pages.free(address);
        address = PageStore.NULL;
        array = null;
    }

    void relocate() {
        Page old = pages.pageOf(address);
        follow(old, pages.relocate(address), length);
    }

    private void follow(Page old, long newAddress, int newLength) {
        if (newAddress != address) {
            leave(old);
            join(pages.pageOf(newAddress));
        }
        pointAt(newAddress, newLength);
    }

    private void join(Page page) {
        next = page.firstBlock;
        if (next != null) {
            next.previous = this;
        }
        page.firstBlock = this;
    }

    private void leave(Page page) {
        if (previous == null) {
            page.firstBlock = next;
        } else {
            previous.next = next;
        }
        if (next != null) {
            next.previous = previous;
        }
        previous = null;
        next = null;
    }

    private void pointAt(long newAddress, int newLength) {
        address = newAddress;
        array = pages.array(newAddress);
        offset = PageStore.offset(newAddress);
        length = newLength;
    }
}
