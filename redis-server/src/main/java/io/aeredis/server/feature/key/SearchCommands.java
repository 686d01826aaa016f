package io.aeredis.server.feature.key;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.shared.Scan;

/** Commands that find keys. */
final class SearchCommands {
    private SearchCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("keys", 2, "pattern")
                .readOnly()
                .categories(AclCategory.DANGEROUS)
                .tips("request_policy:all_shards", "nondeterministic_output_order")
                .summary("Returns all keys that match a pattern.")
                .runs(SearchCommands::keys);
        commands.add("scan", -2, "cursor [MATCH pattern] [COUNT count] [TYPE type]")
                .readOnly()
                .flags(CommandFlag.TOUCHES_ARBITRARY_KEYS)
                .tips("nondeterministic_output", "request_policy:special", "response_policy:special")
                .summary("Walks the keys a few at a time.")
                .runs(SearchCommands::scan);
        commands.add("randomkey", 1, "")
                .readOnly()
                .flags(CommandFlag.TOUCHES_ARBITRARY_KEYS)
                .tips("request_policy:all_shards", "response_policy:special", "nondeterministic_output")
                .summary("Returns a key chosen at random.")
                .runs(call -> {
                    Entry entry = call.database().random();
                    call.reply().bulk(entry == null ? null : entry.key());
                });
    }

    private static void keys(Call call) {
        long mark = call.reply().begin();
        long[] count = {0};
        call.database().table().forEach(entry -> {
            if (Glob.selects(call.arg(1), entry.key()) && !call.keyspace().hasExpired(entry)) {
                call.reply().bulk(entry.key());
                count[0]++;
            }
        });
        call.reply().endArray(mark, count[0]);
    }

    private static void scan(Call call) {
        Scan scan = new Scan(call, 1);
        Slice[] type = {null};
        scan.readOptions(2, options -> {
            boolean accepted = options.accept("TYPE", 1);
            type[0] = accepted ? options.next() : type[0];
            return accepted;
        });
        scan.run(cursor -> call.database().table().scan(cursor, entry -> {
            if (scan.matches(entry.key())) {
                scan.add(entry.key());
            }
        }));
        // Opening a key may remove it, which must wait until the table is no longer being walked.
        scan.retain(key -> {
            Entry entry = call.database().peek(key);
            boolean wanted =
                    entry != null && (type[0] == null || type[0].is(entry.type().name()));
            call.keyspace().closeKeys();
            return wanted;
        });
        scan.reply();
    }
}
