package io.aeredis.ds.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;

/** A member of a group. Times are in epoch milliseconds. */
public final class StreamConsumer {
    public static final long NEVER = -1;

    /** Stands for this consumer in the group's pending records. */
    final int number;

    private final Slice name;
    private final SortedIds pendingIds;
    private long seenAt;
    private long activeAt = NEVER;

    StreamConsumer(PageStore pages, Slice name, int number, long seenAt) {
        this.name = name.copy();
        this.number = number;
        this.seenAt = seenAt;
        this.pendingIds = new SortedIds(pages, 0);
    }

    public Slice name() {
        return name;
    }

    public SortedIds pendingIds() {
        return pendingIds;
    }

    /** Returns when it last tried to read or claim. */
    public long seenAt() {
        return seenAt;
    }

    public void setSeenAt(long time) {
        seenAt = time;
    }

    /** Returns when it was last given an entry to acknowledge, or {@link #NEVER}. */
    public long activeAt() {
        return activeAt;
    }

    public void setActiveAt(long time) {
        activeAt = time;
    }

    StreamConsumer copy(PageStore pages) {
        StreamConsumer copy = new StreamConsumer(pages, name, number, seenAt);
        copy.activeAt = activeAt;
        copy.pendingIds.copyFrom(pendingIds);
        return copy;
    }
}
