package io.aeredis.server.feature.debug;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.spi.Payloads;
import java.io.IOException;
import java.util.function.Supplier;

/** The subcommands of DEBUG that make, describe and compare data. */
final class DataCommands {
    /** A DUMP has a type before the value, and a version and a checksum after it. */
    private static final int DUMP_FRAME_BYTES = 1 + 2 + 8;
    /** No key takes less, with its slot in the table. */
    private static final int MIN_KEY_BYTES = 24;

    private static final long MAX_VALUE_BYTES = 512 << 20;
    private static final KeyEvent POPULATED = EventClass.STRING.event("set");

    private final Supplier<Payloads> payloads;

    DataCommands(Supplier<Payloads> payloads) {
        this.payloads = payloads;
    }

    void declare(CommandGroup commands) {
        commands.addDebug("object", 3, "key")
                .summary("Describes how a key is stored.")
                .runs(this::describeKey);
        commands.addDebug("htstats", -3, "db [FULL]")
                .summary("Describes the hash tables of a database.")
                .runs(DataCommands::describeDatabase);
        commands.addDebug("htstats-key", -3, "key [FULL]")
                .summary("Describes the hash table inside a value.")
                .runs(DataCommands::describeTable);
        commands.addDebug("digest", 2, "")
                .summary("Returns a digest of all data.")
                .runs(call -> call.reply()
                        .status(new DataDigest().ofAll(call.keyspace().databases())));
        commands.addDebug("digest-value", -2, "[key [key ...]]")
                .summary("Returns a digest of each key's value and expiry.")
                .runs(DataCommands::digestValues);
        commands.addDebug("populate", -3, "count [prefix [size]]")
                .summary("Adds those of the strings key:0, key:1 and so on that are missing, without propagating them.")
                .runs(DataCommands::populate);
    }

    private void describeKey(Call call) {
        Entry entry = existing(call);
        String structure = entry.value().describeStructure().replace('\n', ' ');
        call.reply()
                .status(("Value at:0 refcount:1 encoding:" + entry.encoding().label() + " serializedlength:"
                                + serializedLength(entry) + " lru:" + entry.access() + " lru_seconds_idle:"
                                + call.keyspace().usage().idleSeconds(entry.access()) + " memory:" + entry.memoryBytes()
                                + " "
                                + structure)
                        .strip());
    }

    private int serializedLength(Entry entry) {
        try {
            return payloads.get().dump(entry).length - DUMP_FRAME_BYTES;
        } catch (IOException e) {
            throw ReplyError.of(e.getMessage());
        }
    }

    private static void describeDatabase(Call call) {
        long index = call.args().integer(2);
        if (index < 0 || index >= call.keyspace().databases().size()) {
            throw ReplyError.of("Out of range database");
        }
        KeyTable table = call.keyspace().database((int) index).table();
        call.reply()
                .verbatim("txt", "[Dictionary HT]\n" + table.describe() + "[Expires HT]\n" + table.describeExpiring());
    }

    private static void describeTable(Call call) {
        Entry entry = existing(call);
        if (entry.encoding() != Encoding.HASHTABLE && entry.encoding() != Encoding.SKIPLIST) {
            throw ReplyError.of("The value stored at the specified key is not represented using an hash table");
        }
        call.reply().verbatim("txt", entry.value().describeStructure());
    }

    private static void digestValues(Call call) {
        DataDigest digest = new DataDigest();
        call.reply().array(call.argCount() - 2);
        for (int i = 2; i < call.argCount(); i++) {
            call.reply().status(digest.ofValue(call.keyspace(), call.database(), call.arg(i)));
        }
    }

    private static void populate(Call call) {
        if (call.argCount() > 5) {
            throw ReplyError.subcommandSyntax(call);
        }
        long count = call.args().nonNegative(2);
        Slice prefix = call.argCount() > 3 ? call.arg(3) : Slice.of("key");
        long size = call.argCount() > 4 ? call.args().nonNegative(4) : 0;
        if (size > MAX_VALUE_BYTES || count > Runtime.getRuntime().maxMemory() / (MIN_KEY_BYTES + size)) {
            throw ReplyError.outOfMemory();
        }
        if (call.keyspace().isLoading()) {
            throw ReplyError.coded("LOADING", "Redis is loading the dataset in memory");
        }
        Database database = call.database();
        Sds key = new Sds();
        Sds text = new Sds();
        byte[] padded = new byte[(int) size];
        for (long i = 0; i < count; i++) {
            key.set(prefix);
            key.appendByte(':').appendDecimal(i);
            if (database.peek(key.view()) == null) {
                text.clear().appendText("value:").appendDecimal(i);
                System.arraycopy(text.array(), text.offset(), padded, 0, Math.min(text.length(), padded.length));
                database.putString(key.view(), size == 0 ? text.view() : Slice.of(padded), Entry.NO_EXPIRY);
                database.report(key.view(), POPULATED);
            }
            call.keyspace().closeKeys();
        }
        call.reply().ok();
    }

    /** Looks past the expiry, so that a test can see whether a key has been removed yet. */
    private static Entry existing(Call call) {
        Entry entry = new Entry(call.keyspace().storage());
        if (!call.database().table().find(call.arg(2), entry)) {
            throw ReplyError.noSuchKey();
        }
        return entry;
    }
}
