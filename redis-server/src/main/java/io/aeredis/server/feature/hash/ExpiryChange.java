package io.aeredis.server.feature.hash;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.ArrayList;
import java.util.List;

/**
 * Gives fields of one hash a time of expiry, or takes it away, and reports the outcome as a whole. A time that has come
 * deletes the fields.
 */
final class ExpiryChange {
    /** Listpacks and files spell "no expiry" as 0, so that is no time that a field can keep. */
    private static final long EARLIEST = 1;

    private static final KeyEvent HEXPIRE = EventClass.HASH.event("hexpire");
    private static final KeyEvent HPERSIST = EventClass.HASH.event("hpersist");

    private final Call call;
    private final HashValue hash;
    private final long expiresAt;
    private final boolean deletes;
    private final List<Slice> changed = new ArrayList<>();

    ExpiryChange(Call call, HashValue hash, long expiresAt) {
        this(
                call,
                hash,
                expiresAt,
                expiresAt != Entry.NO_EXPIRY && call.keyspace().isDue(expiresAt));
    }

    private ExpiryChange(Call call, HashValue hash, long expiresAt, boolean deletes) {
        this.call = call;
        this.hash = hash;
        this.expiresAt = expiresAt;
        this.deletes = deletes;
    }

    /** Returns a change that deletes the fields even where no time is ever due, as on a replica. */
    static ExpiryChange deletion(Call call, HashValue hash) {
        return new ExpiryChange(call, hash, EARLIEST, true);
    }

    static long readTime(Call call, ExpiryUnit unit, int index) {
        if (call.args().integer(index) < 0) {
            throw ReplyError.of("invalid expire time, must be >= 0");
        }
        long time = unit.read(call, index);
        if (time > HashValue.MAX_EXPIRY) {
            throw ReplyError.invalidExpireTime(call.command());
        }
        return Math.max(time, EARLIEST);
    }

    boolean deletes() {
        return deletes;
    }

    /** Tells whether there is anything to do to a field that exists. Only an expiry that it has can be taken away. */
    boolean affects(Slice field) {
        return expiresAt != Entry.NO_EXPIRY || hash.expiresAt(field) != Entry.NO_EXPIRY;
    }

    /** Changes a field that exists. The slice must last until {@link #finish}, as arguments do. */
    void apply(Slice field) {
        if (deletes) {
            hash.remove(field);
        } else {
            hash.setExpiresAt(field, expiresAt);
        }
        changed.add(field);
    }

    /** Reports the changes and propagates them in commands that Redis 7.4 knows. The hash may be gone afterwards. */
    void finish() {
        if (changed.isEmpty()) {
            return;
        }
        Effects effect;
        KeyEvent event;
        if (deletes) {
            effect = call.propagate("HDEL").add(call.arg(1));
            event = WriteCommands.HDEL;
        } else if (expiresAt == Entry.NO_EXPIRY) {
            effect = call.propagate("HPERSIST").add(call.arg(1)).add("FIELDS").add(changed.size());
            event = HPERSIST;
        } else {
            effect = call.propagate("HPEXPIREAT")
                    .add(call.arg(1))
                    .add(expiresAt)
                    .add("FIELDS")
                    .add(changed.size());
            event = HEXPIRE;
        }
        changed.forEach(effect::add);
        call.changed(hash, event, changed.size());
    }
}
