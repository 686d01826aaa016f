package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;

/** The flags of a script. One that has no shebang declares nothing, and is judged only by what it then does. */
record ScriptFlags(boolean declared, Set<ScriptFlag> flags) {
    private static final ScriptFlags UNDECLARED = new ScriptFlags(false, EnumSet.noneOf(ScriptFlag.class));

    /** Reads the shebang of an EVAL script, if it has one. */
    static ScriptFlags of(Slice source) {
        if (!Shebang.starts(source)) {
            return UNDECLARED;
        }
        List<String> words = Shebang.words(source, "Invalid script shebang", "Invalid engine in script shebang");
        if (!words.get(0).equals("#!lua")) {
            throw ReplyError.of("Unexpected engine in script shebang: " + words.get(0));
        }
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (String option : words.subList(1, words.size())) {
            if (!option.startsWith("flags=")) {
                throw ReplyError.of("Unknown lua shebang option: " + option);
            }
            String labels = option.substring("flags=".length());
            for (String label : labels.isEmpty() ? new String[0] : labels.split(",", -1)) {
                flags.add(ScriptFlag.labelled(label)
                        .orElseThrow(() -> ReplyError.of("Unexpected flag in script shebang: " + label)));
            }
        }
        return new ScriptFlags(true, flags);
    }

    /** Tells whether a request to run a script has a command flag. The finder gives null if there is no such script. */
    static boolean decide(Call call, CommandFlag flag, Function<Call, ScriptFlags> finder) {
        boolean depends = flag == CommandFlag.WRITE
                || flag == CommandFlag.DENY_OOM
                || flag == CommandFlag.STALE
                || flag == CommandFlag.MAY_REPLICATE;
        ScriptFlags script = depends ? finder.apply(call) : null;
        if (script == null) {
            return call.command().is(flag);
        }
        return switch (flag) {
            case WRITE -> script.declaresWrites();
            case DENY_OOM -> script.declaresWrites() && !script.has(ScriptFlag.ALLOW_OOM);
            case STALE -> script.has(ScriptFlag.ALLOW_STALE);
            default -> !script.declared && call.command().is(flag);
        };
    }

    boolean has(ScriptFlag flag) {
        return flags.contains(flag);
    }

    boolean declaresWrites() {
        return declared && !has(ScriptFlag.NO_WRITES);
    }
}
