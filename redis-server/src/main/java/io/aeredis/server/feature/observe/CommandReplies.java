package io.aeredis.server.feature.observe;

import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.KeySpec;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The wire forms of COMMAND INFO and COMMAND DOCS. */
final class CommandReplies {
    private CommandReplies() {}

    static void info(Reply reply, Command command) {
        reply.array(10);
        reply.bulk(command.name());
        reply.integer(command.arity());
        statuses(reply, command.flags().stream().map(CommandFlag::label).filter(label -> !label.isEmpty()));
        simpleKeyRange(reply, command.keySpecs());
        statuses(reply, command.categories().stream().map(category -> "@" + category.label()));
        reply.set(command.tips().size());
        command.tips().forEach(reply::bulk);
        reply.set(command.keySpecs().size());
        command.keySpecs().forEach(spec -> keySpec(reply, spec));
        if (command.subcommands().isEmpty()) {
            reply.set(0);
        } else {
            reply.array(command.subcommands().size());
            command.subcommands().forEach(subcommand -> info(reply, subcommand));
        }
    }

    static void docs(Reply reply, List<Command> commands) {
        reply.map(commands.size());
        for (Command command : commands) {
            List<ArgumentDoc> arguments = argumentsOf(command);
            reply.field(command.name()).map(command.subcommands().isEmpty() && arguments.isEmpty() ? 2 : 3);
            reply.field("summary").bulk(command.summary());
            reply.field("group").bulk(command.group());
            if (!arguments.isEmpty()) {
                ArgumentDoc.write(reply.field("arguments"), arguments);
            }
            if (!command.subcommands().isEmpty()) {
                docs(reply.field("subcommands"), command.subcommands());
            }
        }
    }

    /** A third party's malformed syntax must not spoil the reply that redis-cli asks for at its start. */
    private static List<ArgumentDoc> argumentsOf(Command command) {
        try {
            return ArgumentDocs.of(command);
        } catch (IllegalArgumentException malformed) {
            return List.of();
        }
    }

    static void keyFlags(Reply reply, Set<KeyFlag> flags) {
        statuses(reply, flags.stream().map(KeyFlag::label));
    }

    /** Writes the first key, last key and step that older clients go by: the fixed ranges, as far as they adjoin. */
    private static void simpleKeyRange(Reply reply, List<KeySpec> specs) {
        int first = 0;
        int last = 0;
        int step = 0;
        for (KeySpec spec : specs) {
            if (spec.start() instanceof KeySpec.AtIndex at
                    && spec.extent() instanceof KeySpec.Range range
                    && (first == 0 || at.index() == last + 1)) {
                first = first == 0 ? at.index() : first;
                last = range.lastKey() < 0 ? range.lastKey() : at.index() + range.lastKey();
                step = range.step();
            }
        }
        reply.integer(first);
        reply.integer(last);
        reply.integer(step);
    }

    private static void keySpec(Reply reply, KeySpec spec) {
        reply.map(3);
        keyFlags(reply.field("flags"), spec.flags());
        reply.field("begin_search");
        if (spec.start() instanceof KeySpec.AtIndex at) {
            part(reply, "index", 1).field("index").integer(at.index());
        } else if (spec.start() instanceof KeySpec.AfterKeyword after) {
            part(reply, "keyword", 2).field("keyword").bulk(after.keyword());
            reply.field("startfrom").integer(after.searchFrom());
        } else {
            part(reply, "unknown", 0);
        }
        reply.field("find_keys");
        if (spec.extent() instanceof KeySpec.Range range) {
            part(reply, "range", 3).field("lastkey").integer(range.lastKey());
            reply.field("keystep").integer(range.step());
            reply.field("limit").integer(range.limit());
        } else if (spec.extent() instanceof KeySpec.Counted counted) {
            part(reply, "keynum", 3).field("keynumidx").integer(0);
            reply.field("firstkey").integer(1);
            reply.field("keystep").integer(counted.step());
        } else {
            part(reply, "unknown", 0);
        }
    }

    private static Reply part(Reply reply, String type, int fieldCount) {
        reply.map(2);
        reply.field("type").bulk(type);
        reply.field("spec").map(fieldCount);
        return reply;
    }

    static void statuses(Reply reply, Stream<String> words) {
        List<String> all = words.toList();
        reply.set(all.size());
        all.forEach(reply::status);
    }
}
