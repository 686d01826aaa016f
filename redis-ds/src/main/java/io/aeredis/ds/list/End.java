package io.aeredis.ds.list;

/** An end of a list: the head is on the left. */
public enum End {
    LEFT,
    RIGHT;

    /** Returns the index of the element that lies so many steps from this end of a list of the size. */
    public long indexAt(long steps, long size) {
        return this == LEFT ? steps : size - 1 - steps;
    }
}
