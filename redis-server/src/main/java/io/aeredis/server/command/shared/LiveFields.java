package io.aeredis.server.command.shared;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.server.command.Call;
import java.util.function.Predicate;

/**
 * Reading a hash whose expired fields may still be there, as on a replica or during a pause. Elsewhere they have been
 * removed by the time that the key is open.
 */
public final class LiveFields {
    private LiveFields() {}

    /** Returns a field's value, or null. The hash may be null too. */
    public static Slice get(Call call, HashValue hash, Slice field) {
        if (hash == null) {
            return null;
        }
        boolean hidden = anyHidden(call, hash) && hash.get(field) != null && hasExpired(call, hash.expiresAt(field));
        return hidden ? null : hash.get(field);
    }

    /** Opens the hash of the first key for reading as a whole. That is a copy if fields must be left out. */
    public static HashValue readWhole(Call call) {
        HashValue hash = call.read(1, HashValue.class);
        if (hash == null || !anyHidden(call, hash)) {
            return hash;
        }
        HashValue copy = (HashValue) call.keyspace().draftCopyOf(hash.entry()).value();
        copy.removeExpired(call.now(), Integer.MAX_VALUE, field -> {});
        return copy.size() == 0 ? null : copy;
    }

    /** Returns a test for the fields to leave out, which may be used while the hash is being walked. */
    public static Predicate<Slice> hidden(Call call, HashValue hash) {
        return anyHidden(call, hash) ? field -> hasExpired(call, hash.expiresAt(field)) : field -> false;
    }

    private static boolean anyHidden(Call call, HashValue hash) {
        return call.keyspace().hidesExpired()
                && hash.entry().hasExpiringFields()
                && call.keyspace().hasPassed(hash.firstExpiry());
    }

    private static boolean hasExpired(Call call, long expiresAt) {
        return expiresAt != Entry.NO_EXPIRY && call.keyspace().hasPassed(expiresAt);
    }
}
