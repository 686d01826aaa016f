package io.aeredis.server.feature.script;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.log.Log;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.MemoryLimit;
import io.aeredis.server.spi.Services;
import io.aeredis.server.spi.ShutdownOptions;
import java.util.Optional;

/** Watches the time of running Lua code. Past the threshold it serves other clients, so that one of them can end it. */
final class Watchdog implements Lua.Host {
    private static final long NANOS_PER_MILLI = 1_000_000;

    private final EventLoop loop;
    private final Log log;
    private final Services services;
    private final Lifecycle lifecycle;
    private final Dispatcher dispatcher;
    private final ScriptCommands commands;
    private final Setting<Long> thresholdMillis;
    private final Admission.Switch refusal;
    private Script running;
    private Call call;
    private long startNanos;
    private long loadLimitMillis;
    private boolean busy;
    private boolean killed;

    Watchdog(FeatureContext context, ScriptCommands commands) {
        this.loop = context.loop();
        this.log = context.log();
        this.services = context.services();
        this.lifecycle = context.lifecycle();
        this.dispatcher = context.dispatcher();
        this.commands = commands;
        thresholdMillis = context.config()
                .setting("busy-reply-threshold", SettingTypes.integer(0, Long.MAX_VALUE), "5000")
                .alias("lua-time-limit")
                .describedAs("Milliseconds after which other clients get -BUSY and may end a script; 0 for never.");
        refusal = dispatcher.addAdmission(Admission.Stage.BUSY, this::admit);
        refusal.set(false);
    }

    void begin(Call caller, Script script) {
        call = caller;
        running = script;
        startNanos = loop.clock().monotonicNanos();
    }

    /** Starts to watch the loading of a library, which fails after the given time unless that is 0. */
    void beginLoading(long limitMillis) {
        begin(null, null);
        loadLimitMillis = limitMillis;
    }

    void end() {
        running = null;
        call = null;
        killed = false;
        if (busy) {
            busy = false;
            refusal.set(false);
            dispatcher.parking().releaseAll();
        }
    }

    /** Returns null if no script runs. */
    Script running() {
        return running;
    }

    Arguments request() {
        return call.args();
    }

    long elapsedMillis() {
        return (loop.clock().monotonicNanos() - startNanos) / NANOS_PER_MILLI;
    }

    ReplyError busyError() {
        return ReplyError.coded(
                "BUSY", "Redis is busy running a script. You can only call " + killCommand() + " or SHUTDOWN NOSAVE.");
    }

    void kill(Call killer, boolean ofFunction) {
        if (running == null) {
            throw ReplyError.coded("NOTBUSY", "No scripts in execution right now.");
        }
        if (call.client().is(ClientFlag.OBEYED)) {
            throw ReplyError.coded(
                    "UNKILLABLE",
                    "The busy script was sent by a master instance in the context of replication"
                            + " and cannot be killed.");
        }
        if (commands.hasWritten()) {
            throw ReplyError.coded(
                    "UNKILLABLE",
                    "Sorry the script already executed write commands against the dataset."
                            + " You can either wait the script termination or kill the server in a hard way using the"
                            + " SHUTDOWN NOSAVE command.");
        }
        if (ofFunction != running.isFunction()) {
            throw busyError();
        }
        killed = true;
        killer.reply().ok();
    }

    @Override
    public long memoryLimitBytes() {
        return services.get(MemoryLimit.class).headroomBytes();
    }

    @Override
    public void poll() {
        if (running == null) {
            if (loadLimitMillis > 0 && elapsedMillis() > loadLimitMillis) {
                throw LuaError.fatal(ScriptErrors.table("ERR FUNCTION LOAD timeout"));
            }
        } else if (busy || (thresholdMillis.get() > 0 && elapsedMillis() >= thresholdMillis.get())) {
            serveOthers();
        }
    }

    private void serveOthers() {
        if (!busy) {
            busy = true;
            refusal.set(true);
            log.warning("Slow script detected: still in execution after " + elapsedMillis()
                    + " milliseconds. You can try killing the script using the " + killCommand()
                    + " command. Script name is: " + running.name() + ".");
        }
        if (lifecycle.isClosing() && commands.hasWritten()) {
            // Whoever embeds the server cannot wait for ever, and half a script must not be saved.
            lifecycle.shutDown(new ShutdownOptions(Optional.of(false), true));
        }
        if (!loop.serveWhileBusy()) {
            dispatcher.effects().discard();
            throw LuaError.fatal(ScriptErrors.table("ERR Script ended by a shutdown"));
        }
        if (killed || (lifecycle.isEndWanted() && !commands.hasWritten())) {
            log.notice("Lua script killed by user with SCRIPT KILL.");
            throw LuaError.fatal(ScriptErrors.table("ERR Script killed by user with SCRIPT KILL..."));
        }
    }

    private boolean admit(Call other) {
        if (other.client().is(ClientFlag.OBEYED)) {
            dispatcher.parking().park(other);
            return false;
        }
        boolean wouldSave = other.command().name().equals("shutdown")
                && other.args().texts(1).stream().noneMatch("NOSAVE"::equalsIgnoreCase);
        if (wouldSave || !other.command().is(CommandFlag.ALLOW_BUSY)) {
            throw busyError();
        }
        return true;
    }

    private String killCommand() {
        return running.isFunction() ? "FUNCTION KILL" : "SCRIPT KILL";
    }
}
