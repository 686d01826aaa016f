package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.NativeCall;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Permissions;
import io.aeredis.server.spi.Services;
import java.util.List;
import java.util.Set;

/** Runs the commands that a script calls, as a client of its own that acts for the script's caller. */
final class ScriptCommands {
    private static final List<Admission.Stage> BEFORE_FIRST_WRITE =
            List.of(Admission.Stage.READ_ONLY_REPLICA, Admission.Stage.DISK_ERRORS, Admission.Stage.REPLICA_COUNT);

    private final Dispatcher dispatcher;
    private final Clients clients;
    private final Services services;
    private final Arguments request = new Arguments();
    private final RespToLua decoder = new RespToLua();
    private Client client;
    private boolean refusesNoScript = true;
    private boolean readOnly;
    private boolean allowsOom;
    private boolean hasWritten;

    ScriptCommands(FeatureContext context) {
        dispatcher = context.dispatcher();
        clients = context.clients();
        services = context.services();
        context.commands("server")
                .addDebug("set-disable-deny-scripts", 3, "<0 | 1>")
                .summary("Lets scripts call even the commands that are not meant for them.")
                .runs(call -> {
                    refusesNoScript = call.args().integer(2) == 0;
                    call.reply().ok();
                });
    }

    void begin(Call call, ScriptFlags flags) {
        if (client == null || client.reply().isOverflowed()) {
            client = clients.internal();
            client.set(ClientFlag.SCRIPT, true);
        }
        client.setCaller(call.client());
        client.select(call.database());
        client.set(ClientFlag.OBEYED, call.client().is(ClientFlag.OBEYED));
        client.set(ClientFlag.SINGLE_SLOT, flags.declared() && !flags.has(ScriptFlag.ALLOW_CROSS_SLOT_KEYS));
        setResp3(false);
        readOnly = call.command().is(CommandFlag.READONLY) || flags.has(ScriptFlag.NO_WRITES);
        allowsOom = flags.has(ScriptFlag.ALLOW_OOM);
        hasWritten = false;
    }

    void end() {
        client.setCaller(client);
        request.clear();
        setTargets(Effects.Target.ALL);
    }

    boolean hasWritten() {
        return hasWritten;
    }

    boolean isResp3() {
        return client.reply().isResp3();
    }

    void setResp3(boolean resp3) {
        client.reply().setResp3(resp3);
    }

    void setTargets(Set<Effects.Target> targets) {
        dispatcher.effects().setTargets(targets);
    }

    /** Runs the command that the arguments spell, and returns its reply. An error is raised, or returned. */
    LuaValue call(NativeCall call, boolean raises) {
        LuaTable malformed = readRequest(call);
        LuaValue reply = malformed != null ? malformed : execute(call.lua());
        if (raises && reply instanceof LuaTable table && ScriptErrors.isError(table)) {
            throw LuaError.of(table);
        }
        return reply;
    }

    boolean isAllowed(NativeCall call) {
        LuaTable malformed = readRequest(call);
        if (malformed != null) {
            throw LuaError.of(malformed);
        }
        Command command = dispatcher.commands().find(request);
        if (command == null) {
            throw ScriptErrors.raise("Invalid command passed to redis.acl_check_cmd()");
        }
        if (!command.takes(request.count())) {
            throw ScriptErrors.raise("Wrong number of args for redis.acl_check_cmd()");
        }
        return services.find(Permissions.class)
                .map(permissions -> permissions.allows(client, command, request))
                .orElse(true);
    }

    /** Returns an error, or null. */
    private LuaTable readRequest(NativeCall call) {
        if (call.count() == 0) {
            return ScriptErrors.table("ERR Please specify at least one argument for this redis lib call");
        }
        request.resize(call.count());
        for (int i = 0; i < call.count(); i++) {
            LuaValue word = call.get(i + 1);
            if (word instanceof LuaString text) {
                request.get(i).wrap(text.bytes(), 0, text.length());
            } else if (!(word instanceof LuaNumber number)) {
                return ScriptErrors.table("ERR Lua redis lib command arguments must be strings or integers");
            } else if (Doubles.isWhole(number.value() + 0.0)) {
                request.get(i).wrapDecimal((long) number.value());
            } else {
                // Lua's own spelling would lose digits.
                request.get(i).wrap(Slice.of(Doubles.toString(number.value())));
            }
        }
        return null;
    }

    private LuaValue execute(Lua lua) {
        Command command = dispatcher.commands().find(request);
        long durationNanos = 0;
        try {
            admit(command);
            durationNanos = dispatcher.callInner(client, command, request);
        } catch (ReplyError refusal) {
            if (command != null) {
                command.stats().recordRejection();
            }
            dispatcher.sendError(client, refusal);
        }
        if (client.reply().isOverflowed()) {
            throw LuaError.fatal(LuaError.outOfMemory().value());
        }
        LuaValue reply = decoder.take(client.reply().buffer(), lua);
        lua.spend(durationNanos);
        return reply;
    }

    private void admit(Command command) {
        if (command == null) {
            throw ReplyError.of("Unknown Redis command called from script");
        }
        if (!command.takes(request.count())) {
            throw ReplyError.of("Wrong number of args calling Redis command from script");
        }
        // Scripts cannot nest, whatever DEBUG has allowed.
        if (command.is(CommandFlag.NO_SCRIPT) && (refusesNoScript || !command.is(CommandFlag.ADMIN))) {
            throw ReplyError.of("This Redis command is not allowed from script");
        }
        check(Admission.Stage.FILTER, command);
        check(Admission.Stage.STALE_REPLICA, command);
        check(Admission.Stage.PERMISSION, command);
        boolean writes = command.is(CommandFlag.WRITE);
        if (readOnly && (writes || command.is(CommandFlag.MAY_REPLICATE))) {
            throw ReplyError.of("Write commands are not allowed from read-only scripts.");
        }
        if (writes && !hasWritten) {
            admitFirstWrite(command);
        }
        check(Admission.Stage.CLUSTER, command);
    }

    /** A script that has written is not stopped halfway. */
    private void admitFirstWrite(Command command) {
        for (int i = 0; i < BEFORE_FIRST_WRITE.size(); i++) {
            check(BEFORE_FIRST_WRITE.get(i), command);
        }
        if (!allowsOom) {
            check(Admission.Stage.MEMORY, command);
        }
        hasWritten = true;
    }

    private void check(Admission.Stage stage, Command command) {
        dispatcher.checkInner(stage, client, command, request);
    }
}
