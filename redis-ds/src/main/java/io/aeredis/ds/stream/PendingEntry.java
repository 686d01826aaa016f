package io.aeredis.ds.stream;

/** What a group knows of an entry that it has delivered, until that is acknowledged. This is a copy, not a view. */
public record PendingEntry(StreamId id, StreamConsumer owner, long deliveredAt, long deliveryCount) {
    public long idleMillis(long now) {
        return Math.max(0, now - deliveredAt);
    }
}
