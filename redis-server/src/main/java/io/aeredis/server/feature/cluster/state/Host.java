package io.aeredis.server.feature.cluster.state;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.log.LogLevel;
import java.io.IOException;

/** The server around the state machine. No method calls back into that. */
public interface Host {
    /** Returns a time near epoch milliseconds that never goes back. */
    long now();

    void log(LogLevel level, String message);

    /** Starts to connect. The outcome is reported later, to {@link Cluster#connected} or {@link Link#close}. */
    Transport dial(Contact contact, Link link);

    /** Stores {@link Cluster#savedForm}. If {@code durably}, it must outlast a loss of power. */
    void save(boolean durably) throws IOException;

    /** Copies the data of the node at this address from now on. */
    void follow(Contact master);

    /** Stops copying. */
    void lead();

    long replicationOffset();

    /** Returns for how long a replica has heard nothing of its master's data, or {@code Long.MAX_VALUE}. */
    long dataAgeMillis();

    void pauseWrites(long millis);

    /** Tells whether the pause has begun, which waits for a running script. */
    boolean areWritesPaused();

    void resumeWrites();

    long keyCount(int slot);

    void deleteKeys(int slot);

    void deleteAllKeys();

    void deliver(Slice channel, Slice message, boolean toShard);

    /** Hears that slots may have changed hands, or that the cluster has gone down or come up. */
    void layoutChanged();
}
