package io.aeredis.ds.store;

import io.aeredis.ds.bytes.LittleEndian;

/** A byte array cut into equal slots. The first two bytes of a free slot hold the offset of the next free one. */
final class Page {
    private static final int NONE = 0xffff;

    final int id;
    final byte[] bytes;
    final int slotSize;
    /** Neighbours in the list of pages of this slot size that have room. */
    Page previous;

    Page next;

    /** It is being emptied, and so takes no new allocation. */
    boolean draining;

    /** The head of the list of the blocks that lie here. */
    Block firstBlock;

    private int usedSlots;
    private int firstFree = NONE;
    private int neverUsedFrom;

    Page(int id, byte[] bytes, int slotSize) {
        this.id = id;
        this.bytes = bytes;
        this.slotSize = slotSize;
    }

    boolean isFull() {
        return firstFree == NONE && slotSize > bytes.length - neverUsedFrom;
    }

    boolean isEmpty() {
        return usedSlots == 0;
    }

    int usedSlots() {
        return usedSlots;
    }

    int slotCount() {
        return bytes.length / slotSize;
    }

    int takeSlot() {
        usedSlots++;
        if (firstFree == NONE) {
            neverUsedFrom += slotSize;
            return neverUsedFrom - slotSize;
        }
        int offset = firstFree;
        firstFree = LittleEndian.getUnsignedShort(bytes, offset);
        return offset;
    }

    void returnSlot(int offset) {
        usedSlots--;
        LittleEndian.putShort(bytes, offset, firstFree);
        firstFree = offset;
    }
}
