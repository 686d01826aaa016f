package io.aeredis.server.feature.hash;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.number.LongDouble;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.Increments;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands that set and delete fields. */
final class WriteCommands {
    static final KeyEvent HSET = EventClass.HASH.event("hset");
    static final KeyEvent HDEL = EventClass.HASH.event("hdel");
    private static final KeyEvent HINCRBY = EventClass.HASH.event("hincrby");
    private static final KeyEvent HINCRBYFLOAT = EventClass.HASH.event("hincrbyfloat");

    private WriteCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("hset", -4, "key field value [field value ...]")
                .member(2)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, UPDATE)
                .summary("Sets fields, and returns how many are new.")
                .runs(call -> call.reply().integer(set(call)));
        commands.add("hmset", -4, "key field value [field value ...]")
                .member(2)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, UPDATE)
                .summary("An older form of HSET, which answers OK.")
                .runs(call -> {
                    set(call);
                    call.reply().ok();
                });
        commands.add("hsetnx", 4, "key field value")
                .member(2)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, INSERT)
                .summary("Sets a field only if the hash lacks it.")
                .runs(WriteCommands::setIfAbsent);
        commands.add("hdel", -3, "key field [field ...]")
                .member(2)
                .write()
                .fast()
                .key(1, RW, DELETE)
                .summary("Deletes fields.")
                .runs(WriteCommands::delete);
        commands.add("hincrby", 4, "key field increment")
                .member(2)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Adds to the integer in a field.")
                .runs(WriteCommands::add);
        commands.add("hincrbyfloat", 4, "key field increment")
                .member(2)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Adds to the floating-point number in a field.")
                .runs(WriteCommands::addFloat);
    }

    private static int set(Call call) {
        if (call.argCount() % 2 != 0) {
            throw ReplyError.wrongArity(call.command());
        }
        HashValue hash = call.writeOrCreate(1, HashValue.class);
        int pairs = (call.argCount() - 2) / 2;
        hash.expect(pairs);
        int added = 0;
        for (int i = 2; i < call.argCount(); i += 2) {
            added += hash.put(call.arg(i), call.arg(i + 1), false) ? 1 : 0;
        }
        call.changed(hash, HSET, pairs);
        return added;
    }

    private static void setIfAbsent(Call call) {
        HashValue hash = call.writeOrCreate(1, HashValue.class);
        boolean absent = hash.get(call.arg(2)) == null;
        if (absent) {
            hash.put(call.arg(2), call.arg(3), false);
            call.changed(hash, HSET);
        }
        call.reply().flag(absent);
    }

    private static void delete(Call call) {
        HashValue hash = call.write(1, HashValue.class);
        int removed = 0;
        for (int i = 2; hash != null && i < call.argCount(); i++) {
            removed += hash.remove(call.arg(i)) ? 1 : 0;
        }
        if (removed > 0) {
            call.changed(hash, HDEL, removed);
        }
        call.reply().integer(removed);
    }

    private static void add(Call call) {
        long amount = call.args().integer(3);
        HashValue hash = call.writeOrCreate(1, HashValue.class);
        Slice before = hash.get(call.arg(2));
        long sum = Increments.add(
                before == null ? 0 : Arguments.parseInteger(before, "hash value is not an integer"), amount);
        hash.put(call.arg(2), new Slice().wrapDecimal(sum), true);
        call.changed(hash, HINCRBY);
        call.reply().integer(sum);
    }

    private static void addFloat(Call call) {
        LongDouble amount = Arguments.parseLongDouble(call.arg(3), Arguments.NOT_A_FLOAT);
        if (!amount.isFinite()) {
            throw ReplyError.of("value is NaN or Infinity");
        }
        HashValue hash = call.writeOrCreate(1, HashValue.class);
        Slice before = hash.get(call.arg(2));
        Slice sum = Increments.add(
                before == null ? LongDouble.ZERO : Arguments.parseLongDouble(before, "hash value is not a float"),
                amount);
        hash.put(call.arg(2), sum, true);
        call.changed(hash, HINCRBYFLOAT);
        call.propagate("HSET").add(call.arg(1)).add(call.arg(2)).add(sum);
        propagateKeptExpiry(call, hash, call.arg(2));
        call.reply().bulk(sum);
    }

    /** Follows a propagated HSET, which would drop an expiry that the command itself has kept. */
    static void propagateKeptExpiry(Call call, HashValue hash, Slice field) {
        long expiresAt = hash.expiresAt(field);
        if (expiresAt != Entry.NO_EXPIRY) {
            call.propagate("HPEXPIREAT")
                    .add(call.arg(1))
                    .add(expiresAt)
                    .add("FIELDS")
                    .add(1)
                    .add(field);
        }
    }
}
