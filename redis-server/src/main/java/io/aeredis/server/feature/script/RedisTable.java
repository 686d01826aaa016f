package io.aeredis.server.feature.script;

import io.aeredis.server.command.Effects;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.info.Version;
import io.aeredis.server.log.Log;
import io.aeredis.server.log.LogLevel;
import io.aeredis.server.lua.library.Library;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The functions and constants of {@code redis}. */
final class RedisTable {
    private static final int TO_LOG = 1;
    private static final int TO_REPLICAS = 2;

    private final Runner runner;
    private final Log log;
    private final Digests digests;

    RedisTable(Runner runner, Log log, Digests digests) {
        this.runner = runner;
        this.log = log;
        this.digests = digests;
    }

    /** Returns what a library may use while it is being loaded. */
    Library forLoading() {
        int version = Arrays.stream(Version.REDIS.split("\\."))
                .mapToInt(Integer::parseInt)
                .reduce(0, (high, low) -> high << Byte.SIZE | low);
        Library redis = new Library()
                .add("log", this::log)
                .set("REDIS_VERSION", Version.REDIS)
                .set("REDIS_VERSION_NUM", version);
        EnumSet.range(LogLevel.DEBUG, LogLevel.WARNING).forEach(level -> redis.set("LOG_" + level, level.ordinal()));
        return redis;
    }

    Library forRunning() {
        return forLoading()
                .add("call", call -> call.returns(runner.commands().call(call, true)))
                .add("pcall", call -> call.returns(runner.commands().call(call, false)))
                .add("acl_check_cmd", call -> call.returns(runner.commands().isAllowed(call)))
                .add("setresp", this::setProtocol)
                .add("set_repl", this::setPropagation)
                .add("sha1hex", this::digest)
                .add("status_reply", call -> wrap(call, text -> LuaTable.of(LuaReplies.STATUS, text)))
                .add(
                        "error_reply",
                        call -> wrap(
                                call, text -> ScriptErrors.table(text.toString().replaceFirst("^-", ""))))
                .set("REPL_NONE", 0)
                .set("REPL_AOF", TO_LOG)
                .set("REPL_SLAVE", TO_REPLICAS)
                .set("REPL_REPLICA", TO_REPLICAS)
                .set("REPL_ALL", TO_LOG | TO_REPLICAS);
    }

    private static void wrap(NativeCall call, Function<LuaString, LuaTable> wrapper) {
        call.returns(
                call.count() == 1 && call.get(1) instanceof LuaString text
                        ? wrapper.apply(text)
                        : ScriptErrors.table("ERR wrong number or type of arguments"));
    }

    private static int onlyNumber(NativeCall call, String name) {
        if (call.count() != 1) {
            throw ScriptErrors.raise("redis." + name + "() requires one argument.");
        }
        LuaNumber number = LuaValue.asNumber(call.get(1));
        return number == null ? 0 : (int) number.value();
    }

    private void setProtocol(NativeCall call) {
        int version = onlyNumber(call, "setresp");
        if (version != 2 && version != 3) {
            throw ScriptErrors.raise("RESP version must be 2 or 3.");
        }
        runner.commands().setResp3(version == 3);
    }

    private void setPropagation(NativeCall call) {
        int bits = onlyNumber(call, "set_repl");
        if ((bits & ~(TO_LOG | TO_REPLICAS)) != 0) {
            throw ScriptErrors.raise("Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.");
        }
        Set<Effects.Target> targets = EnumSet.allOf(Effects.Target.class);
        targets.removeIf(target -> (bits & (target == Effects.Target.LOG ? TO_LOG : TO_REPLICAS)) == 0);
        runner.commands().setTargets(targets);
    }

    private void digest(NativeCall call) {
        if (call.count() != 1) {
            throw ScriptErrors.raise("wrong number of arguments");
        }
        LuaString text = Objects.requireNonNullElse(LuaValue.asString(call.get(1)), LuaString.EMPTY);
        call.lua().spend(text.length());
        call.returns(digests.of(text.view()));
    }

    private void log(NativeCall call) {
        if (call.count() < 2) {
            throw ScriptErrors.raise("redis.log() requires two arguments or more.");
        }
        if (LuaValue.asNumber(call.get(1)) == null) {
            throw ScriptErrors.raise("First argument must be a number (log level).");
        }
        int level = call.integer(1);
        if (level < 0 || level > LogLevel.WARNING.ordinal()) {
            throw ScriptErrors.raise("Invalid debug level.");
        }
        if (log.isEnabled(LogLevel.values()[level])) {
            log.write(
                    LogLevel.values()[level],
                    Utf8.fromWire(call.from(2).stream()
                            .map(LuaValue::asString)
                            .filter(Objects::nonNull)
                            .map(LuaString::toString)
                            .collect(Collectors.joining(" "))));
        }
    }
}
