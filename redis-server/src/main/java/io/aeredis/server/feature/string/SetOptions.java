package io.aeredis.server.feature.string;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.ExpiryUnit;
import io.aeredis.server.keyspace.Database;

/** The options of SET and MSETEX. One instance is reused, so that reading them allocates nothing. */
final class SetOptions {

    enum Condition {
        ALWAYS,
        NX,
        XX,
        IFEQ,
        IFNE
    }

    Condition condition;
    /** The value that IFEQ or IFNE compares with. */
    Slice compared;

    boolean returnsOld;
    /** A time, {@link Entry#NO_EXPIRY} or {@link Database#KEEP_EXPIRY}. */
    long expiresAt;

    private final ExpiryOption expiry = new ExpiryOption("KEEPTTL");

    /** Reads the options from an index on. GET, IFEQ and IFNE are only allowed for a {@code single} key. */
    void read(Call call, int from, boolean single) {
        condition = Condition.ALWAYS;
        returnsOld = false;
        expiry.reset();
        Options options = call.options(from);
        while (options.hasNext()) {
            if (single && options.accept("GET")) {
                returnsOld = true;
            } else if (!readCondition(options, single)) {
                expiry.read(options);
            }
        }
        if (expiry.hasTime()) {
            expiresAt = expiry.time(call);
        } else {
            expiresAt = expiry.hasWord() ? Database.KEEP_EXPIRY : Entry.NO_EXPIRY;
        }
    }

    /** Tells whether the request means the same whenever it is replayed, and asks for nothing but the write. */
    boolean replaysAsItIs() {
        return condition == Condition.ALWAYS && !returnsOld && (!expiry.hasTime() || expiry.isIn(ExpiryUnit.PXAT));
    }

    /** Tells whether the key, whose entry is null if it is missing, may be set. */
    boolean allows(Entry entry) {
        return switch (condition) {
            case ALWAYS -> true;
            case NX -> entry == null;
            case XX -> entry != null;
            case IFEQ ->
                entry != null && Call.as(entry, StringValue.class).bytes().equals(compared);
            case IFNE ->
                entry == null || !Call.as(entry, StringValue.class).bytes().equals(compared);
        };
    }

    private boolean readCondition(Options options, boolean single) {
        Condition given;
        if (options.accept("NX")) {
            given = Condition.NX;
        } else if (options.accept("XX")) {
            given = Condition.XX;
        } else if (single && options.accept("IFEQ", 1)) {
            given = Condition.IFEQ;
            compared = options.next();
        } else if (single && options.accept("IFNE", 1)) {
            given = Condition.IFNE;
            compared = options.next();
        } else {
            return false;
        }
        if (condition != Condition.ALWAYS && condition != given) {
            throw ReplyError.syntax();
        }
        condition = given;
        return true;
    }
}
