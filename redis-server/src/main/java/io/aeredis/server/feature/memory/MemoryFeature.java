package io.aeredis.server.feature.memory;

import io.aeredis.ds.Entry;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.MemoryLimit;

/** Wires up the memory limit, and declares the MEMORY command. */
public final class MemoryFeature implements Feature {
    @Override
    public String name() {
        return "memory";
    }

    @Override
    public void install(FeatureContext context) {
        Heap heap = new Heap(
                context.loop().clock(),
                context.keyspace().storage(),
                context.folder().isEmbedded());
        Ledger ledger = new Ledger(context);
        Defragmenter defragmenter = new Defragmenter(context);
        Limiter limiter = new Limiter(context, heap, ledger, defragmenter);
        PageReturn pageReturn = new PageReturn(context, heap);
        context.dispatcher().addAdmission(Admission.Stage.MEMORY, limiter);
        context.services().provide(MemoryLimit.class, limiter);
        context.keyspace().storage().setRoom(limiter::mayGrow);
        context.clients().buffers().setRoom(heap::hasRoom);
        Info info = context.info();
        info.add("memory", new MemoryFigures(context.keyspace(), ledger, limiter)::describe);

        CommandGroup commands = context.commands("server");
        commands.addContainer("memory", "Tells about the use of memory.");
        commands.add("memory|usage", -3, "key [SAMPLES count]")
                .readOnly()
                .key(2, KeyFlag.RO)
                .summary("Returns the bytes that a key and its value take. The figure is exact, whatever SAMPLES says.")
                .runs(MemoryFeature::usage);
        report(commands, "stats", "Returns figures on the use of memory.")
                .runs(call -> new MemoryReport(info)
                        .replyStats(call.reply(), call.keyspace().databases()));
        report(commands, "doctor", "Describes any trouble with memory, and what to do about it.")
                .runs(call -> call.reply().verbatim("txt", new MemoryReport(info).diagnosis()));
        report(commands, "malloc-stats", "Describes the page store and the heap.")
                .runs(call -> call.reply().verbatim("txt", new MemoryReport(info).allocatorText()));
        commands.add("memory|purge", 2, "")
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .summary("Compacts the pages and gives the free ones back, while all clients wait.")
                .runs(call -> {
                    defragmenter.runPass();
                    pageReturn.purge();
                    call.reply().ok();
                });
    }

    private static CommandBuilder report(CommandGroup commands, String name, String summary) {
        return commands.add("memory|" + name, 2, "")
                .tips("nondeterministic_output", "request_policy:all_shards", "response_policy:special")
                .summary(summary);
    }

    private static void usage(Call call) {
        for (Options options = call.options(3); options.hasNext(); ) {
            if (!options.accept("SAMPLES", 1) || options.nextInteger() < 0) {
                throw ReplyError.syntax();
            }
        }
        Entry entry = call.database().peek(call.arg(2));
        if (entry == null) {
            call.reply().nil();
        } else {
            call.reply().integer(entry.memoryBytes());
        }
    }
}
