package io.aeredis.server.feature.dump;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.KeyUsage;
import io.aeredis.server.keyspace.LazyFree;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Payloads;
import java.io.IOException;
import java.util.function.Supplier;

/** Commands that turn one value into bytes and back. */
final class DumpCommands {
    private static final KeyEvent RESTORE = EventClass.GENERIC.event("restore");
    private static final String RESTORE_SYNTAX =
            "key ttl serialized-value [REPLACE] [ABSTTL] [IDLETIME seconds] [FREQ frequency]";
    private static final long NOT_GIVEN = -1;

    private record RestoreOptions(boolean replaces, boolean isAbsolute, long idleSeconds, int frequency) {}

    private final Supplier<Payloads> payloads;
    private final Counter checkedPayloads;

    DumpCommands(FeatureContext context) {
        this.payloads = context.services().later(Payloads.class);
        this.checkedPayloads = context.info().counter("dump_payload_sanitizations");
        context.config()
                .setting("sanitize-dump-payload", SettingTypes.oneOf("no", "yes", "clients"), "no")
                .describedAs("Has no effect: payloads and files are always checked in full.");
    }

    void declare(CommandGroup commands) {
        commands.add("dump", 2, "key")
                .readOnly()
                .key(1, RO, ACCESS)
                .tips("nondeterministic_output")
                .summary("Returns a value in the form that RESTORE takes.")
                .runs(this::dump);
        addRestore(commands, "restore")
                .summary("Creates a key from what DUMP returned.")
                .runs(this::restore);
        addRestore(commands, "restore-asking")
                .flags(CommandFlag.ASKING)
                .summary("RESTORE, as the MIGRATE of a cluster node sends it.")
                .runs(this::restore);
    }

    private static CommandBuilder addRestore(CommandGroup commands, String name) {
        return commands.add(name, -4, RESTORE_SYNTAX)
                .write()
                .denyOom()
                .categories(AclCategory.DANGEROUS)
                .key(1, OW, UPDATE);
    }

    private void dump(Call call) {
        Entry entry = call.database().read(call.arg(1));
        if (entry == null) {
            call.reply().nil();
        } else {
            call.reply().bulk(payloadOf(entry));
        }
    }

    byte[] payloadOf(Entry entry) {
        try {
            return payloads.get().dump(entry);
        } catch (IOException e) {
            throw ReplyError.of(e.getMessage());
        }
    }

    private void restore(Call call) {
        RestoreOptions options = readOptions(call);
        Database database = call.database();
        Entry replaced = database.write(call.arg(1));
        if (replaced != null && !options.replaces()) {
            throw ReplyError.coded("BUSYKEY", "Target key name already exists.");
        }
        long expiresAt = readExpiry(call, options.isAbsolute());
        Entry draft = decode(call);
        if (expiresAt != Entry.NO_EXPIRY && call.keyspace().isDue(expiresAt)) {
            draft.discard(false);
            if (replaced != null) {
                call.propagate(call.keyspace().removalCommand(LazyFree.SERVER_DEL))
                        .add(call.arg(1));
                call.delete(replaced);
            }
        } else {
            if (replaced != null) {
                // Unlike other commands that overwrite, this one announces a new key.
                database.take(replaced);
            }
            draft.setExpiresAt(expiresAt);
            database.put(call.arg(1), draft);
            call.keyspace().usage().restore(draft, options.idleSeconds(), options.frequency());
            call.changed(draft.value(), RESTORE);
            if (expiresAt != Entry.NO_EXPIRY && !options.isAbsolute()) {
                call.propagate("RESTORE")
                        .add(call.arg(1))
                        .add(expiresAt)
                        .add(call.args(), 3, call.argCount())
                        .add("ABSTTL");
            }
        }
        call.reply().ok();
    }

    private Entry decode(Call call) {
        checkedPayloads.increment();
        Entry draft = new Entry(call.keyspace().storage());
        call.keyspace().storage().setInterruptible(true);
        try {
            payloads.get().restore(call.arg(3), draft);
            return draft;
        } catch (IOException e) {
            throw ReplyError.of(e.getMessage());
        }
    }

    private static long readExpiry(Call call, boolean isAbsolute) {
        long ttl = readNonNegative(call, 2, "TTL");
        long base = isAbsolute ? 0 : call.now();
        if (ttl > Long.MAX_VALUE - base) {
            throw ReplyError.invalidExpireTime(call.command());
        }
        return ttl == 0 ? Entry.NO_EXPIRY : base + ttl;
    }

    private static RestoreOptions readOptions(Call call) {
        boolean replaces = false;
        boolean isAbsolute = false;
        long idleSeconds = NOT_GIVEN;
        long frequency = NOT_GIVEN;
        for (Options options = call.options(4); options.hasNext(); ) {
            if (options.accept("REPLACE")) {
                replaces = true;
            } else if (options.accept("ABSTTL")) {
                isAbsolute = true;
            } else if (frequency == NOT_GIVEN && options.accept("IDLETIME", 1)) {
                idleSeconds = readNonNegative(call, options.nextIndex(), "IDLETIME");
            } else if (idleSeconds == NOT_GIVEN && options.accept("FREQ", 1)) {
                frequency = options.nextInteger();
                if (frequency < 0 || frequency > KeyUsage.MAX_FREQUENCY) {
                    throw ReplyError.of("Invalid FREQ value, must be >= 0 and <= 255");
                }
            } else {
                throw ReplyError.syntax();
            }
        }
        return new RestoreOptions(replaces, isAbsolute, idleSeconds, (int) frequency);
    }

    private static long readNonNegative(Call call, int index, String name) {
        long value = call.args().integer(index);
        if (value < 0) {
            throw ReplyError.of("Invalid " + name + " value, must be >= 0");
        }
        return value;
    }
}
