package io.aeredis.ds.store;

import io.aeredis.ds.bytes.ByteRegion;

/** A resizable allocation of its own in the store, such as one node of a long list. It must be freed. */
public final class Block extends ByteRegion {
    private final PageStore pages;
    private long address;

    public Block(PageStore pages, int length) {
        this.pages = pages;
        pointAt(pages.allocate(length), length);
    }

    @Override
    public void resize(int newLength) {
        pointAt(pages.reallocate(address, newLength, length), newLength);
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
        pages.free(address);
        address = PageStore.NULL;
        array = null;
    }

    private void pointAt(long newAddress, int newLength) {
        address = newAddress;
        array = pages.array(newAddress);
        offset = PageStore.offset(newAddress);
        length = newLength;
    }
}
