package io.aeredis.server.feature.key;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.LazyFree;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;

/** Commands on whole databases. */
final class DatabaseCommands {
    private DatabaseCommands() {}

    static void declare(FeatureContext context) {
        context.commands("connection", AclCategory.CONNECTION)
                .add("select", 2, "index")
                .dataless()
                .fast()
                .summary("Switches the connection to another database.")
                .runs(call -> {
                    if (call.args().integer(1, Integer.MIN_VALUE, Integer.MAX_VALUE) != 0) {
                        refuseInCluster(call, "SELECT");
                    }
                    call.client().select(named(call, 1));
                    call.reply().ok();
                });
        CommandGroup commands = context.commands("server", AclCategory.KEYSPACE);
        commands.add("dbsize", 1, "")
                .readOnly()
                .fast()
                .tips("request_policy:all_shards", "response_policy:agg_sum")
                .summary("Returns the number of keys in the database.")
                .runs(call -> call.reply().integer(call.database().table().size()));
        flusher(commands, "flushdb")
                .summary("Deletes all keys of the database.")
                .runs(call -> flush(call, false));
        flusher(commands, "flushall")
                .summary("Deletes all keys of all databases.")
                .runs(call -> flush(call, true));
        commands.add("swapdb", 3, "index1 index2")
                .write()
                .fast()
                .categories(AclCategory.DANGEROUS)
                .summary("Exchanges the keys of two databases.")
                .runs(DatabaseCommands::swap);
    }

    /** Returns the database whose number is the argument at the index. */
    static Database named(Call call, int index) {
        return numbered(call, call.args().integer(index, Integer.MIN_VALUE, Integer.MAX_VALUE));
    }

    static void refuseInCluster(Call call, String what) {
        if (call.keyspace().isClustered()) {
            throw ReplyError.of(what + " is not allowed in cluster mode");
        }
    }

    private static Database numbered(Call call, long number) {
        if (number < 0 || number >= call.keyspace().databases().size()) {
            throw ReplyError.of("DB index is out of range");
        }
        return call.keyspace().database((int) number);
    }

    private static CommandBuilder flusher(CommandGroup commands, String name) {
        return commands.add(name, -1, "[ASYNC | SYNC]")
                .write()
                .categories(AclCategory.DANGEROUS)
                .tips("request_policy:all_shards", "response_policy:all_succeeded");
    }

    private static void flush(Call call, boolean all) {
        Options options = call.options(1);
        boolean lazily = !options.accept("SYNC")
                && (options.accept("ASYNC") || call.keyspace().isLazy(LazyFree.USER_FLUSH));
        options.expectEnd();
        List<Database> targets = all ? call.keyspace().databases() : List.of(call.database());
        // Counted first, since FLUSHALL may save, which leaves no change unsaved.
        call.countChanges(
                targets.stream().mapToLong(database -> database.table().size()).sum());
        if (all) {
            call.keyspace().flushAll(lazily);
        } else {
            call.keyspace().flush(targets, lazily);
        }
        call.reply().ok();
    }

    private static void swap(Call call) {
        refuseInCluster(call, "SWAPDB");
        long first = call.args().integer(1, Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid first DB index");
        long second = call.args().integer(2, Integer.MIN_VALUE, Integer.MAX_VALUE, "invalid second DB index");
        call.keyspace().swap(numbered(call, first), numbered(call, second));
        call.countChanges(1);
        call.reply().ok();
    }
}
