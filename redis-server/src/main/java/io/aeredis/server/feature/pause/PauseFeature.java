package io.aeredis.server.feature.pause;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.Timer;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.DispatchListener;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Pauses;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Parks the requests that a pause covers, and releases them when it ends. */
public final class PauseFeature implements Feature, Pauses {
    /** A century: as good as for ever, and short enough to be counted in nanoseconds. */
    private static final long MAX_MILLIS = TimeUnit.DAYS.toMillis(36_500);

    private record Pause(Scope scope, long endMillis, Timer timer) {}

    private final Map<Purpose, Pause> pauses = new EnumMap<>(Purpose.class);

    /** The rest of a transaction that starts a pause still writes, so the data stands still only after it. */
    private final DispatchListener freezeAfterUnit = new DispatchListener() {
        @Override
        public void unitEnded() {
            dispatcher.removeListener(this);
            keyspace.setWritesPaused(!pauses.isEmpty());
        }
    };

    private Dispatcher dispatcher;
    private Keyspace keyspace;
    private EventLoop loop;
    private Admission.Switch check;
    private boolean coversAll;

    @Override
    public String name() {
        return "pause";
    }

    @Override
    public void install(FeatureContext context) {
        dispatcher = context.dispatcher();
        keyspace = context.keyspace();
        loop = context.loop();
        check = dispatcher.addAdmission(Admission.Stage.PAUSE, this::admit);
        check.set(false);
        context.services().provide(Pauses.class, this);

        CommandGroup commands = context.commands("connection", AclCategory.CONNECTION);
        commands.add("client|pause", -3, "timeout [WRITE | ALL]")
                .admin()
                .noScript()
                .dataless()
                .summary("Holds back all commands, or those that write, for some milliseconds.")
                .runs(this::pauseClients);
        commands.add("client|unpause", 2, "")
                .admin()
                .noScript()
                .dataless()
                .summary("Ends the pause of CLIENT PAUSE.")
                .runs(call -> {
                    resume(Purpose.CLIENT_COMMAND);
                    call.reply().ok();
                });
    }

    @Override
    public void pause(Purpose purpose, Scope scope, long durationMillis) {
        long nowMillis = loop.clock().monotonicNanos() / 1_000_000;
        long endMillis = nowMillis + Math.min(durationMillis, MAX_MILLIS);
        Scope widest = scope;
        Pause earlier = pauses.get(purpose);
        if (earlier != null) {
            earlier.timer().cancel();
            endMillis = Math.max(endMillis, earlier.endMillis());
            widest = earlier.scope() == Scope.ALL ? Scope.ALL : scope;
        }
        pauses.put(purpose, new Pause(widest, endMillis, loop.after(endMillis - nowMillis, () -> resume(purpose))));
        update();
    }

    @Override
    public void resume(Purpose purpose) {
        Pause ended = pauses.remove(purpose);
        if (ended != null) {
            ended.timer().cancel();
            update();
            dispatcher.parking().releaseAll();
        }
    }

    @Override
    public boolean isPaused(Purpose purpose) {
        return pauses.containsKey(purpose);
    }

    private void update() {
        coversAll = pauses.values().stream().anyMatch(pause -> pause.scope() == Scope.ALL);
        check.set(!pauses.isEmpty());
        if (pauses.isEmpty() || dispatcher.currentClient() == null) {
            keyspace.setWritesPaused(!pauses.isEmpty());
        } else {
            dispatcher.addListener(freezeAfterUnit);
        }
    }

    private boolean admit(Call call) {
        boolean covered = coversAll || call.is(CommandFlag.WRITE) || call.is(CommandFlag.MAY_REPLICATE);
        if (!covered
                || call.isInner()
                || call.client().is(ClientFlag.REPLICA)
                || call.client().is(ClientFlag.MASTER)) {
            return true;
        }
        call.client().set(ClientFlag.PAUSED, true);
        dispatcher.parking().park(call);
        return false;
    }

    private void pauseClients(Call call) {
        if (call.argCount() > 4) {
            throw ReplyError.subcommandSyntax(call);
        }
        boolean all = call.argCount() == 3 || call.arg(3).is("ALL");
        if (!all && !call.arg(3).is("WRITE")) {
            throw ReplyError.of("CLIENT PAUSE mode must be WRITE or ALL");
        }
        long millis = call.args().integer(2, "timeout is not an integer or out of range");
        if (millis < 0 || millis > Long.MAX_VALUE - call.now()) {
            throw ReplyError.of(millis < 0 ? "timeout is negative" : "timeout is out of range");
        }
        if (millis > 0 || isPaused(Purpose.CLIENT_COMMAND)) {
            pause(Purpose.CLIENT_COMMAND, all ? Scope.ALL : Scope.WRITES, millis);
        }
        call.reply().ok();
    }
}
