package io.aeredis.server.feature.replication;

import io.aeredis.server.info.RandomIds;
import io.aeredis.server.spi.Persistence;
import java.security.SecureRandom;
import java.util.Optional;

/**
 * The stream from which the data follows. Two servers with one id and one offset hold the same data. A promoted replica
 * takes a new id, and remembers up to which offset the former one names the same stream.
 */
final class History {
    static final int NO_DATABASE = -1;
    private static final String NO_ID = "0".repeat(RandomIds.LENGTH);

    private final SecureRandom random = new SecureRandom();
    private String id = randomId();
    private String formerId = NO_ID;
    /** The offset of the first byte that the former id does not cover, counted from 1 as PSYNC does. */
    private long formerIdLimit = -1;

    private long offset;
    private int database = NO_DATABASE;
    private boolean resumable;
    private Backlog backlog;

    String id() {
        return id;
    }

    String formerId() {
        return formerId;
    }

    long formerIdLimit() {
        return formerIdLimit;
    }

    long offset() {
        return offset;
    }

    void advanceTo(long newOffset) {
        offset = newOffset;
    }

    /** Returns the database that the stream has selected at the offset, or {@link #NO_DATABASE}. */
    int database() {
        return database;
    }

    void select(int selected) {
        database = selected;
    }

    /** Tells whether it is worth asking a master to go on from the offset. */
    boolean isResumable() {
        return resumable;
    }

    void setResumable(boolean resumable) {
        this.resumable = resumable;
    }

    /** Returns null while none is kept. On a replica it may end after the offset, with what has yet to be applied. */
    Backlog backlog() {
        return backlog;
    }

    void keepBacklog() {
        if (backlog == null) {
            backlog = new Backlog(offset);
        }
    }

    /** Takes an id that nobody shares. */
    void renameAfresh() {
        id = randomId();
        formerId = NO_ID;
        formerIdLimit = -1;
    }

    /** Breaks with the past, since the data no longer follows from it. No replica may be attached. */
    void forget() {
        renameAfresh();
        backlog = null;
        resumable = false;
    }

    /** Goes on under another id. */
    void branch(String newId) {
        formerId = id;
        formerIdLimit = offset + 1;
        id = newId;
    }

    /** Takes the place at which a snapshot was made. No replica may be attached. */
    void restartAt(Persistence.Position position) {
        forget();
        id = position.id();
        offset = position.offset();
        database = position.database();
        resumable = true;
        keepBacklog();
    }

    Optional<Persistence.Position> position() {
        return backlog == null
                ? Optional.empty()
                : Optional.of(new Persistence.Position(id, offset, Math.max(database, 0)));
    }

    /** Tells whether a replica that wants the byte with this number next has data that follows from this stream. */
    boolean isSharedWith(String theirId, long nextByte) {
        return theirId.equalsIgnoreCase(id) || (theirId.equalsIgnoreCase(formerId) && nextByte <= formerIdLimit);
    }

    boolean holds(long nextByte) {
        return backlog != null && nextByte > backlog.start() && nextByte - 1 <= offset;
    }

    String randomId() {
        return RandomIds.next(random);
    }
}
