package io.aeredis.server.feature.hash;

import io.aeredis.ds.Entry;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.keyspace.Database;

/** What follows the key in HGETEX and HSETEX, in any order. */
final class CombinedOptions {
    enum Presence {
        FNX,
        FXX
    }

    /** Never null: the other options alone are too few words for the arity. */
    FieldList fields;
    /** Null where the fields may or may not exist. */
    Presence presence;
    /** A time, {@link Entry#NO_EXPIRY} or {@link Database#KEEP_EXPIRY}. */
    long expiresAt;

    private final Call call;
    private final Options options;
    private final boolean sets;
    private boolean expiryGiven;

    private CombinedOptions(Call call, boolean sets) {
        this.call = call;
        this.sets = sets;
        options = call.options(2);
        expiresAt = sets ? Entry.NO_EXPIRY : Database.KEEP_EXPIRY;
        while (options.hasNext()) {
            if (!acceptFields() && !acceptExpiry() && !acceptPresence()) {
                throw ReplyError.of("unknown argument: " + Arguments.printable(options.next()));
            }
        }
    }

    static CombinedOptions forGet(Call call) {
        return new CombinedOptions(call, false);
    }

    static CombinedOptions forSet(Call call) {
        return new CombinedOptions(call, true);
    }

    private boolean acceptFields() {
        if (!options.accept("FIELDS")) {
            return false;
        }
        if (fields != null) {
            throw ReplyError.of("FIELDS keyword specified multiple times");
        }
        fields = FieldList.amongOptions(call, options, sets ? 2 : 1);
        return true;
    }

    private boolean acceptExpiry() {
        String timeless = sets ? "KEEPTTL" : "PERSIST";
        ExpiryUnit unit = options.accept(ExpiryUnit.class);
        if (unit == null && !options.accept(timeless)) {
            return false;
        }
        if (expiryGiven) {
            throw ReplyError.of("Only one of EX, PX, EXAT, PXAT or " + timeless + " arguments can be specified");
        }
        expiryGiven = true;
        if (unit == null) {
            expiresAt = sets ? Database.KEEP_EXPIRY : Entry.NO_EXPIRY;
        } else if (options.hasNext()) {
            expiresAt = ExpiryChange.readTime(call, unit, options.nextIndex());
        } else {
            throw ReplyError.of("missing expire time");
        }
        return true;
    }

    private boolean acceptPresence() {
        Presence given = sets ? options.accept(Presence.class) : null;
        if (given == null) {
            return false;
        }
        if (presence != null) {
            throw ReplyError.of("Only one of FXX or FNX arguments can be specified");
        }
        presence = given;
        return true;
    }
}
