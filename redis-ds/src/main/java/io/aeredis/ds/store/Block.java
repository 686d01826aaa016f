package io.aeredis.ds.store;

import io.aeredis.ds.bytes.ByteRegion;

/**
 * A resizable allocation of its own in the store, such as one node of a long list. It must be freed. Its unused room
 * may lie before the content too, so that a change near either end moves few bytes.
 */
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
    public void splice(int at, int removed, int inserted) {
        int growth = inserted - removed;
        if (at >= length - at - removed || !pages.fits(address, Math.addExact(length, growth))) {
            super.splice(at, removed, inserted);
            return;
        }
        if (growth > lead()) {
            slideTo(capacity() - length);
        }
        System.arraycopy(array, offset, array, offset - growth, at);
        offset -= growth;
        length += growth;
    }

    @Override
    public void resize(int newLength) {
        if (pages.fits(address, newLength) && newLength <= capacity() - lead()) {
            length = newLength;
            return;
        }
        slideTo(0);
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
        slideTo(0);
        Page old = pages.pageOf(address);
        follow(old, pages.relocate(address), length);
    }

    /** Returns the room before the content. */
    private int lead() {
        return offset - PageStore.offset(address);
    }

    private void slideTo(int lead) {
        int target = PageStore.offset(address) + lead;
        if (target != offset) {
            System.arraycopy(array, offset, array, target, length);
            offset = target;
        }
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
