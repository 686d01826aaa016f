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
    private static final KeyEvent HEXPIRE = EventClass.HASH.event("hexpire");
    private static final KeyEvent HPERSIST = EventClass.HASH.event("hpersist");

    private final Call call;
    private final HashValue hash;
    private final long expiresAt;
    private final List<Slice> changed = new ArrayList<>();

    ExpiryChange(Call call, HashValue hash, long expiresAt) {
        this.call = call;
        this.hash = hash;
        this.expiresAt = expiresAt;
    }

    static long readTime(Call call, ExpiryUnit unit, int index) {
        if (call.args().integer(index) < 0) {
            throw ReplyError.of("invalid expire time, must be >= 0");
        }
        long time = unit.read(call, index);
        if (time > HashValue.MAX_EXPIRY) {
            throw ReplyError.invalidExpireTime(call.command());
        }
        return time;
    }

    boolean deletes() {
        return expiresAt != Entry.NO_EXPIRY && call.keyspace().isDue(expiresAt);
    }

    /** Changes a field that exists. The slice must last until {@link #finish}, as arguments do. */
    void apply(Slice field) {
        if (deletes()) {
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
        if (deletes()) {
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
