package io.aeredis.server.feature.dump;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.INCOMPLETE;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.command.ReplyError;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/**
 * MIGRATE. The whole server waits for the target, so that nothing can change a key between its copy and its removal. A
 * key is removed only once the target has confirmed it.
 */
final class MigrateCommand {
    private final MigrationLinks links;
    private final Function<Entry, byte[]> payloads;

    MigrateCommand(MigrationLinks links, Function<Entry, byte[]> payloads) {
        this.links = links;
        this.payloads = payloads;
    }

    void declare(CommandGroup commands) {
        commands.add(
                        "migrate",
                        -6,
                        "host port <key | \"\"> destination-db timeout [COPY] [REPLACE] "
                                + "[AUTH password | AUTH2 username password] [KEYS key [key ...]]")
                .write()
                .categories(AclCategory.DANGEROUS)
                .tips("nondeterministic_output")
                .key(MigrateRequest.SINGLE_KEY, RW, ACCESS, DELETE)
                .refinedBy(MigrateCommand::findSingleKey)
                .keySpec(
                        new KeySpec.AfterKeyword("KEYS", -2),
                        new KeySpec.Range(-1, 1, 0),
                        RW,
                        ACCESS,
                        DELETE,
                        INCOMPLETE)
                .refinedBy(MigrateCommand::findListedKeys)
                .secrets(MigrateRequest.CREDENTIALS)
                .summary("Moves keys to another server, serving nobody meanwhile.")
                .runs(this::migrate);
    }

    private static void findSingleKey(Arguments arguments, IntConsumer positions) {
        if (MigrateRequest.startOfKeys(arguments) == 0) {
            positions.accept(MigrateRequest.SINGLE_KEY);
        }
    }

    private static void findListedKeys(Arguments arguments, IntConsumer positions) {
        int start = MigrateRequest.startOfKeys(arguments);
        if (start > 0) {
            IntStream.range(start, arguments.count()).forEach(positions);
        }
    }

    private void migrate(Call call) {
        MigrateRequest request = MigrateRequest.read(call);
        List<List<Slice>> restores = restoreCommands(call, request);
        if (restores.isEmpty()) {
            call.reply().status("NOKEY");
            return;
        }
        List<Slice> arrived = new ArrayList<>();
        try {
            transfer(request, restores, arrived);
        } finally {
            if (!request.copies()) {
                remove(call, arrived);
            }
        }
        call.reply().ok();
    }

    private List<List<Slice>> restoreCommands(Call call, MigrateRequest request) {
        List<List<Slice>> restores = new ArrayList<>();
        for (Slice key : request.keys()) {
            Entry entry = call.database().read(key);
            if (entry != null) {
                long ttl = entry.hasExpiry() ? Math.max(entry.expiresAt() - call.now(), 1) : 0;
                List<Slice> words = new ArrayList<>(List.of(
                        Slice.of(call.keyspace().isClustered() ? "RESTORE-ASKING" : "RESTORE"),
                        key,
                        new Slice().wrapDecimal(ttl),
                        Slice.of(payloads.apply(entry))));
                if (request.replaces()) {
                    words.add(Slice.of("REPLACE"));
                }
                restores.add(words);
            }
            call.keyspace().closeKeys();
        }
        return restores;
    }

    /** Tries a second time if the connection breaks before any key is answered, since a kept one may be stale. */
    private void transfer(MigrateRequest request, List<List<Slice>> restores, List<Slice> arrived) {
        for (boolean mayRetry = true; ; mayRetry = false) {
            MigrationLink link = links.open(request.target(), request.timeoutMillis());
            String refusal = null;
            try {
                refusal = link.prepare(request.credentials(), request.database());
                if (refusal == null) {
                    link.send(restores);
                    for (List<Slice> restore : restores) {
                        String error = link.readError();
                        if (error == null) {
                            arrived.add(restore.get(1));
                        } else if (refusal == null) {
                            refusal = error;
                        }
                    }
                }
            } catch (IOException e) {
                links.close(request.target());
                if (refusal == null && mayRetry && arrived.isEmpty() && !(e instanceof SocketTimeoutException)) {
                    continue;
                }
                if (refusal == null) {
                    throw ReplyError.coded(
                            "IOERR",
                            "error or timeout " + (link.wasWriting() ? "writing" : "reading") + " to target instance");
                }
            }
            if (refusal != null) {
                throw ReplyError.of("Target instance replied with error: " + refusal);
            }
            return;
        }
    }

    private static void remove(Call call, List<Slice> keys) {
        for (Slice key : keys) {
            Entry entry = call.database().write(key);
            if (entry != null) {
                call.delete(entry);
            }
            call.keyspace().closeKeys();
        }
        if (!keys.isEmpty()) {
            keys.forEach(call.propagate("DEL")::add);
        }
    }
}
