package io.aeredis.server.feature.persistence;

import io.aeredis.ae.EventLoop;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Parking;
import io.aeredis.server.info.Counter;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.SnapshotWalk;
import io.aeredis.server.spi.Cron;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * Runs one snapshot at a time, in slices between commands, and parks commands that would have to wait for a huge key.
 */
final class Snapshots {
    /** What a snapshot is for. */
    enum Purpose {
        SAVE,
        /** It goes to replicas, which may stall, so no command ever waits for its writer. */
        STREAM,
        REWRITE
    }

    private record Running(
            Purpose purpose,
            SnapshotJob job,
            ChunkWriter writer,
            long keyCount,
            Consumer<Optional<IOException>> onEnd) {}

    /** More slices for each turn while a huge key makes others wait in memory. */
    private static final int CATCH_UP_SLICES = 2;

    private final Keyspace keyspace;
    private final EventLoop loop;
    private final Cron cron;
    private final Parking parking;
    private final Admission.Switch hugeKeyCheck;
    private final Lifecycle lifecycle;
    private final Setting<Long> delayMicrosPerKey;
    private final Setting<Boolean> syncsSaves;
    private final Setting<Boolean> syncsRewrites;
    private final Counter inBackground;
    private Running running;
    /** It may outlast an aborted snapshot, and ends before the writer of any other. */
    private SnapshotWalk walk;

    private Consumer<Boolean> whenOver = whole -> {};
    private boolean hugeKeyAwaited;

    Snapshots(FeatureContext context) {
        keyspace = context.keyspace();
        loop = context.loop();
        cron = context.cron();
        lifecycle = context.lifecycle();
        parking = context.dispatcher().parking();
        inBackground = context.info().counter("total_forks");
        delayMicrosPerKey = context.config()
                .setting("rdb-key-save-delay", SettingTypes.integer(0, Integer.MAX_VALUE), "0")
                .hidden()
                .describedAs("Microseconds that writing a snapshot waits after each key, for tests.")
                .onChange(micros -> {
                    if (running != null) {
                        running.writer().setDelay(micros);
                    }
                });
        syncsSaves = context.config()
                .setting("rdb-save-incremental-fsync", SettingTypes.yesNo(), "yes")
                .describedAs("Whether a snapshot is synced as it is written, and not only at its end.");
        syncsRewrites = context.config()
                .setting("aof-rewrite-incremental-fsync", SettingTypes.yesNo(), "yes")
                .describedAs("Whether a rewrite of the log is synced as it is written, and not only at its end.");
        loop.beforeSleep(this::runSlice);
        hugeKeyCheck = context.dispatcher().addAdmission(Admission.Stage.SNAPSHOT, this::admit);
        hugeKeyCheck.set(false);
        context.lifecycle().onStop(this::abort);
        context.info()
                .add(
                        "persistence",
                        fields -> fields.put(
                                        "current_save_keys_processed",
                                        running == null ? 0 : running.writer().writtenKeys())
                                .put("current_save_keys_total", running == null ? 0 : running.keyCount()));
    }

    boolean isRunning() {
        return running != null;
    }

    boolean isRunning(Purpose purpose) {
        return running != null && running.purpose() == purpose;
    }

    /**
     * Starts writing the data as it is now to a temporary file, which replaces the target once it is whole and synced.
     * {@code onEnd} then runs on the loop, with the failure if there was one. Nothing else may be running.
     */
    void start(
            Purpose purpose,
            SnapshotEncoder encoder,
            Path temporary,
            Path target,
            Consumer<Optional<IOException>> onEnd) {
        start(
                purpose,
                encoder,
                new FileTarget(temporary, target, (purpose == Purpose.SAVE ? syncsSaves : syncsRewrites).get()),
                onEnd);
    }

    void start(Purpose purpose, SnapshotEncoder encoder, SnapshotTarget target, Consumer<Optional<IOException>> onEnd) {
        endAbandonedWalk();
        ChunkWriter writer = new ChunkWriter(
                encoder, target, purpose != Purpose.STREAM, delayMicrosPerKey.get(), () -> loop.execute(() -> {}));
        long keyCount = keyspace.databases().stream()
                .mapToLong(database -> database.table().size())
                .sum();
        running = new Running(purpose, new SnapshotJob(encoder, writer), writer, keyCount, onEnd);
        walk = keyspace.startWalk(running.job());
        hugeKeyCheck.set(true);
        hugeKeyAwaited = false;
        walk.afterHugeKey(() -> {
            hugeKeyAwaited = false;
            parking.releaseAll();
        });
        writer.start();
        loop.stayAwake();
    }

    /** Counts a snapshot for which Redis would fork: dashboards read how often that happens. */
    void countInBackground() {
        inBackground.increment();
    }

    /** Sets who hears whether the running snapshot has become whole, also if it is aborted. */
    void whenOver(Consumer<Boolean> listener) {
        whenOver = listener;
    }

    /** Tells whether a snapshot is running that INFO shows as a background save. */
    boolean isSaving() {
        return running != null && running.purpose() != Purpose.REWRITE;
    }

    /** Ends the walk of an aborted snapshot, which would keep the memory of a flushed database. */
    void endAbandonedWalk() {
        while (running == null && walk != null) {
            stepWalk();
        }
    }

    /** Completes the running snapshot now, serving nobody meanwhile. It is dropped if the user insists on the end. */
    void finishNow() {
        Running awaited = running;
        while (running != null && running.equals(awaited)) {
            if (lifecycle.isInsisted()) {
                abort();
            } else if (!step()) {
                LockSupport.parkNanos(100_000);
            }
        }
    }

    /** Drops the running snapshot, if there is one, without calling its {@code onEnd}. */
    void abort() {
        end(false);
    }

    private void end(boolean whole) {
        if (running != null) {
            running.writer().cancel();
            running = null;
            if (walk != null) {
                walk.abandon();
            }
            parking.releaseAll();
            Consumer<Boolean> listener = whenOver;
            whenOver = unused -> {};
            listener.accept(whole);
        }
    }

    private void runSlice() {
        boolean more = (running != null || walk != null) && cron.runSlice(this::step);
        for (int i = 0;
                i < CATCH_UP_SLICES && more && running != null && running.job().isHoldingKeysBack();
                i++) {
            more = cron.runSlice(this::step);
        }
        if (more) {
            loop.stayAwake();
        }
    }

    /** Returns false when there is nothing to do until the writer has caught up. */
    private boolean step() {
        if (running != null
                && (running.writer().hasEnded() || running.job().failure().isPresent())) {
            Running ended = running;
            Optional<IOException> failure = ended.job().failure();
            end(failure.isEmpty());
            ended.onEnd().accept(failure);
            return true;
        }
        if (walk == null || (running != null && running.writer().isBusy() && !hugeKeyAwaited)) {
            return false;
        }
        stepWalk();
        return true;
    }

    private void stepWalk() {
        // Looking at the clock and the writer costs as much as a small step, so several go together.
        for (int i = 0; i < 8 && walk != null && (i == 0 || !walk.isInsideHugeKey()); i++) {
            if (!walk.step()) {
                walk = null;
                hugeKeyCheck.set(false);
                parking.releaseAll();
                if (running != null) {
                    running.job().finish();
                }
            }
        }
    }

    private boolean admit(Call call) {
        if (walk == null
                || !call.command().is(CommandFlag.WRITE)
                || call.client().is(ClientFlag.BLOCKED)
                || call.client().is(ClientFlag.OBEYED)) {
            return true;
        }
        boolean[] stalls = {false};
        List<KeySpec> specs = call.command().keySpecs();
        for (KeySpec spec : specs) {
            // XREADGROUP declares that it only reads its keys, and yet changes their groups.
            if (specs.size() == 1 || !spec.flags().contains(KeyFlag.RO)) {
                spec.findKeys(
                        call.args(), position -> stalls[0] |= walk.wouldStall(call.database(), call.arg(position)));
            }
        }
        if (stalls[0]) {
            hugeKeyAwaited = isRunning(Purpose.STREAM);
            parking.park(call);
        }
        return !stalls[0];
    }
}
