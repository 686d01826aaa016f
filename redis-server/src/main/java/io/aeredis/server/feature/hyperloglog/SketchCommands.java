package io.aeredis.server.feature.hyperloglog;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.Limit;
import io.aeredis.ds.Storage;
import io.aeredis.ds.hyperloglog.CorruptSketchException;
import io.aeredis.ds.hyperloglog.HyperLogLog;
import io.aeredis.ds.hyperloglog.Registers;
import io.aeredis.ds.hyperloglog.SelfCheck;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Handler;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.Locale;
import java.util.stream.IntStream;

/** The commands on sketches. They share one view, which points at the key that was opened last. */
final class SketchCommands {
    private static final KeyEvent PFADD = EventClass.STRING.event("pfadd");

    private final Storage storage;
    private final HyperLogLog sketch;
    private final Registers union = new Registers();

    SketchCommands(Storage storage) {
        this.storage = storage;
        this.sketch = new HyperLogLog(() -> storage.limit(Limit.HLL_SPARSE_MAX_BYTES));
    }

    void declare(CommandGroup commands) {
        commands.add("pfadd", -2, "key [element ...]")
                .write()
                .denyOom()
                .fast()
                .key(1, RW, INSERT)
                .summary("Adds elements to a HyperLogLog, and tells whether it changed.")
                .runs(reportingDamage(this::add));
        commands.add("pfcount", -2, "key [key ...]")
                .readOnly()
                .flags(CommandFlag.MAY_REPLICATE)
                .keys(1, -1, 1, RW, ACCESS)
                .summary("Estimates how many distinct elements were added to one or more HyperLogLogs.")
                .runs(reportingDamage(this::count));
        commands.add("pfmerge", -2, "destination [source ...]")
                .write()
                .denyOom()
                .key(1, RW, ACCESS, INSERT)
                .keys(2, -1, 1, RO, ACCESS)
                .summary("Adds all that other HyperLogLogs have seen to one.")
                .runs(reportingDamage(this::merge));
        commands.add("pfdebug", 3, "<GETREG | DECODE | ENCODING | TODENSE> key")
                .write()
                .denyOom()
                .admin()
                .key(2, RW, ACCESS)
                .summary("Shows the inside of a HyperLogLog, or makes it dense.")
                .runs(reportingDamage(this::debug));
        commands.add("pfselftest", 1, "")
                .admin()
                .summary("Checks the HyperLogLog encodings and estimates on random data.")
                .runs(this::selfTest);
    }

    private void add(Call call) {
        StringValue string = call.write(1, StringValue.class);
        int changes = string == null ? 1 : 0;
        string = editOrCreate(call, string);
        changes += sketch.add(call::arg, 2, call.argCount());
        if (changes > 0) {
            call.changed(string, PFADD, changes);
        }
        call.reply().flag(changes > 0);
    }

    private void count(Call call) {
        if (call.argCount() > 2) {
            unite(call);
            call.reply().integer(union.estimate());
        } else if (!view(call.read(1, StringValue.class))) {
            call.reply().integer(0);
        } else if (sketch.isEstimateCached()) {
            call.reply().integer(sketch.estimate());
        } else {
            edit(call.write(1, StringValue.class));
            call.reply().integer(sketch.estimate());
            call.countChanges(1);
        }
    }

    private void merge(Call call) {
        boolean anyDense = unite(call);
        StringValue destination = editOrCreate(call, call.write(1, StringValue.class));
        if (anyDense) {
            sketch.makeDense();
        }
        sketch.raiseTo(union);
        call.changed(destination, PFADD);
        call.reply().ok();
    }

    /** Gathers all the keys in the union, and tells whether any is dense. */
    private boolean unite(Call call) {
        union.clear();
        boolean anyDense = false;
        for (int key = 1; key < call.argCount(); key++) {
            if (view(call.read(key, StringValue.class))) {
                sketch.mergeInto(union);
                anyDense |= !sketch.isSparse();
            }
        }
        return anyDense;
    }

    private void debug(Call call) {
        StringValue string = call.write(2, StringValue.class);
        if (string == null) {
            throw ReplyError.of("The specified key does not exist");
        }
        edit(string);
        Reply reply = call.reply();
        String subcommand = Arguments.printable(call.arg(1));
        switch (subcommand.toUpperCase(Locale.ROOT)) {
            case "ENCODING" -> reply.status(sketch.isSparse() ? "sparse" : "dense");
            case "TODENSE" -> reply.flag(makeDense(call));
            case "DECODE" -> {
                if (!sketch.isSparse()) {
                    throw ReplyError.of("HLL encoding is not sparse");
                }
                reply.bulk(sketch.describeRuns());
            }
            case "GETREG" -> {
                makeDense(call);
                sketch.mergeInto(union.clear());
                reply.array(Registers.COUNT);
                IntStream.range(0, Registers.COUNT).forEach(index -> reply.integer(union.get(index)));
            }
            default -> throw ReplyError.of("Unknown PFDEBUG subcommand '" + subcommand + "'");
        }
    }

    private boolean makeDense(Call call) {
        boolean converted = sketch.makeDense();
        if (converted) {
            call.countChanges(1);
        }
        return converted;
    }

    private void selfTest(Call call) {
        SelfCheck.run(storage.random(), storage.limit(Limit.HLL_SPARSE_MAX_BYTES))
                .ifPresent(fault -> {
                    throw ReplyError.of("TESTFAILED " + fault);
                });
        call.reply().ok();
    }

    /** Points the view at a string, which must be a sketch. Returns false for null. */
    private boolean view(StringValue string) {
        if (string == null) {
            return false;
        }
        if (!HyperLogLog.isSketch(string.entry().payload())) {
            throw ReplyError.coded("WRONGTYPE", "Key is not a valid HyperLogLog string value.");
        }
        sketch.wrap(string.entry().payload());
        return true;
    }

    private void edit(StringValue string) {
        view(string);
        sketch.wrap(string.edit(0));
    }

    /** Points the view at the first key's string, or at a new sketch there if that is null. */
    private StringValue editOrCreate(Call call, StringValue existing) {
        if (existing != null) {
            edit(existing);
            return existing;
        }
        StringValue created = call.database().create(call.arg(1), StringValue.class);
        sketch.initialize(created.edit(0));
        return created;
    }

    private static Handler reportingDamage(Handler handler) {
        return call -> {
            try {
                handler.handle(call);
            } catch (CorruptSketchException e) {
                throw ReplyError.coded("INVALIDOBJ", "Corrupted HLL object detected");
            }
        };
    }
}
