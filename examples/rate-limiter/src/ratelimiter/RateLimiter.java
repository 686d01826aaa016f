package ratelimiter;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.Wait;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;

/**
 * Rate limits as keys. A bucket holds up to {@code burst} tokens, and gains one every {@code interval} milliseconds.
 */
public final class RateLimiter implements Feature {
    private static final KeyEvent TAKEN = EventClass.MODULE.event("ratelimit.taken");
    private static final KeyEvent REFILLED = EventClass.MODULE.notice("ratelimit.refilled");

    private FeatureContext context;
    private Setting<Long> maxBurst;
    private long granted;

    @Override
    public String name() {
        return "ratelimit";
    }

    @Override
    public void install(FeatureContext offered) {
        context = offered;
        maxBurst = context.config()
                .setting("ratelimit.max-burst", SettingTypes.integer(1, Integer.MAX_VALUE), "1000")
                .describedAs("The most tokens that a bucket may hold.");
        context.info().add("ratelimit", fields -> fields.put("ratelimit_granted", granted));
        CommandGroup commands = context.commands("module");
        commands.add("ratelimit.take", 4, "key burst interval")
                .write()
                .denyOom()
                .fast()
                .key(1, KeyFlag.RW, KeyFlag.UPDATE)
                .summary("Takes a token and returns 0, or returns the milliseconds until there is one.")
                .runs(call -> call.reply().integer(take(call)));
        commands.add("ratelimit.wait", 5, "key burst interval timeout")
                .write()
                .denyOom()
                .blocking()
                .key(1, KeyFlag.RW, KeyFlag.UPDATE)
                .summary("Takes a token, waiting up to some milliseconds for one.")
                .runs(this::await);
        commands.add("ratelimit.set", 3, "key full-at")
                .write()
                .denyOom()
                .fast()
                .key(1, KeyFlag.RW, KeyFlag.UPDATE)
                .summary("Sets when a bucket will be full.")
                .runs(call -> {
                    store(call, call.args().integer(2));
                    call.reply().ok();
                });
    }

    private long take(Call call) {
        long burst = call.args().integer(2, 1, maxBurst.get());
        long interval = call.args().integer(3, 1, Integer.MAX_VALUE);
        Bucket bucket = call.write(1, Bucket.class);
        long fullAt = Math.max(bucket == null ? 0 : bucket.fullAt(), call.now()) + interval;
        long waitMillis = Math.max(fullAt - burst * interval - call.now(), 0);
        if (waitMillis == 0) {
            granted++;
            store(call, fullAt);
        }
        return waitMillis;
    }

    private static void store(Call call, long fullAt) {
        Bucket bucket = call.writeOrCreate(1, Bucket.class);
        bucket.setFullAt(fullAt);
        call.changed(bucket, TAKEN);
        // The request depends on the time, so the log and the replicas get its effect.
        call.propagate("RATELIMIT.SET").add(call.arg(1)).add(fullAt);
        // A full bucket is as good as none.
        call.expire(bucket.entry(), fullAt);
    }

    private void await(Call call) {
        long timeoutMillis = Wait.readMillis(call, 4);
        long waitMillis = take(call);
        if (waitMillis == 0) {
            call.reply().ok();
        } else if (call.mayBlock()) {
            Slice key = call.arg(1).copy();
            Database database = call.database();
            // A blocked command runs again at each event of its key.
            context.loop().after(waitMillis, () -> context.dispatcher().runUnit(() -> database.report(key, REFILLED)));
            call.block(new Wait(List.of(key), Bucket.class, timeoutMillis, true));
        } else {
            call.reply().nilArray();
        }
    }
}
