package io.aeredis.persist;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import java.util.Arrays;

/**
 * Encoded keys on their way to the thread that writes them. Chunks are reused, and written in the order they are sent.
 */
public final class Chunk {
    /** A chunk is sent once it has this much. */
    public static final int FULL_BYTES = 32 * 1024;

    private static final int NO_DATABASE = -1;

    private final Sds bytes = new Sds();
    private int[] spans = new int[256];
    private int spanCount;
    private int database = NO_DATABASE;
    private int keyCount;

    public Sds bytes() {
        return bytes;
    }

    public boolean isFull() {
        return bytes.length() >= FULL_BYTES;
    }

    /** Notes the database of the next key, and returns true if the chunk has yet to select it. */
    public boolean startKey(int keyDatabase) {
        boolean selects = database != keyDatabase;
        database = keyDatabase;
        keyCount++;
        return selects;
    }

    public int keyCount() {
        return keyCount;
    }

    /** Appends bytes that the writing thread is to find again, to compress them. */
    public void appendSpan(Slice content) {
        if (2 * spanCount == spans.length) {
            spans = Arrays.copyOf(spans, 2 * spans.length);
        }
        spans[2 * spanCount] = bytes.length();
        spans[2 * spanCount++ + 1] = content.length();
        bytes.append(content);
    }

    public int spanCount() {
        return spanCount;
    }

    public int spanStart(int span) {
        return spans[2 * span];
    }

    public int spanLength(int span) {
        return spans[2 * span + 1];
    }

    public void clear() {
        bytes.clear();
        spanCount = 0;
        keyCount = 0;
        database = NO_DATABASE;
    }
}
