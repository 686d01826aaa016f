package io.aeredis.server.keyspace;

import io.aeredis.ds.bytes.Slice;

/** Hears of changes as they happen, in the middle of a command. It must not change any key itself. */
public interface KeyspaceListener {
    /** Called only after {@link Keyspace#setHearsKeyEvents}. The key is a view that is good for this call only. */
    default void keyEvent(Database database, Slice key, KeyEvent event) {}

    /** Called for a key that is removed because its time has passed, before its key event. */
    default void keyExpired(Database database, Slice key) {}

    /** Called for a key that is removed to make room, before its key event. */
    default void keyEvicted(Database database, Slice key) {}

    /** Called for each field of a hash that is removed because its time has passed. One key event follows them all. */
    default void fieldExpired(Database database, Slice key, Slice field) {}

    /** Called before the database loses all its keys. */
    default void flushing(Database database) {}

    /** Called once for a FLUSHDB or FLUSHALL, after the keys are gone. */
    default void flushed() {}

    /** Called after {@link #flushed} for a FLUSHALL. */
    default void flushedAll() {}

    /** Called before two databases exchange their keys. */
    default void swapping(Database first, Database second) {}
}
