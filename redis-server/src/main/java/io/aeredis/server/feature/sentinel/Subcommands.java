package io.aeredis.server.feature.sentinel;

import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.sentinel.machine.Group;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.spi.FeatureContext;
import java.util.Map;

/** What the subcommands of SENTINEL have in common. */
final class Subcommands {
    private Subcommands() {}

    static CommandBuilder add(FeatureContext context, String name, int arity, String syntax) {
        return context.commands("sentinel")
                .add("sentinel|" + name, arity, syntax)
                .admin();
    }

    /** Returns the group that the first argument names. */
    static Group group(Sentinel sentinel, Call call) {
        return sentinel.group(call.arg(2).toString()).orElseThrow(() -> ReplyError.of("No such master with that name"));
    }

    static void saveAndReply(Sentinel sentinel, Call call) {
        if (!sentinel.save()) {
            throw ReplyError.of("Failed to save config file. Check server logs.");
        }
        call.reply().ok();
    }

    static void replyFields(Reply reply, Map<String, String> fields) {
        reply.map(fields.size());
        fields.forEach((name, value) -> reply.field(name).bulk(value));
    }
}
