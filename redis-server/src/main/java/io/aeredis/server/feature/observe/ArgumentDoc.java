package io.aeredis.server.feature.observe;

import io.aeredis.server.client.Reply;
import java.util.List;
import java.util.stream.Stream;

/** One argument as COMMAND DOCS describes it. A block or a choice holds others. */
final class ArgumentDoc {
    static final String BLOCK = "block";
    static final String CHOICE = "oneof";
    static final String LITERAL = "pure-token";
    static final String KEY = "key";

    final String type;
    final List<ArgumentDoc> inner;
    String name;
    /** The literal word before it, or null. */
    String token;

    int keySpecIndex;
    boolean optional;
    boolean multiple;
    boolean repeatsToken;

    ArgumentDoc(String name, String type, List<ArgumentDoc> inner) {
        this.name = name;
        this.type = type;
        this.inner = inner;
    }

    static void write(Reply reply, List<ArgumentDoc> arguments) {
        reply.array(arguments.size());
        arguments.forEach(argument -> argument.writeTo(reply));
    }

    private void writeTo(Reply reply) {
        boolean flagged = optional || multiple;
        reply.map(3L + (type.equals(KEY) ? 1 : 0) + (token != null ? 1 : 0) + (flagged ? 1 : 0));
        reply.field("name").bulk(name);
        reply.field("type").bulk(type);
        if (inner.isEmpty()) {
            reply.field("display_text").bulk(name);
        }
        if (type.equals(KEY)) {
            reply.field("key_spec_index").integer(keySpecIndex);
        }
        if (token != null) {
            reply.field("token").bulk(token);
        }
        if (flagged) {
            CommandReplies.statuses(
                    reply.field("flags"),
                    Stream.of(
                                    optional ? "optional" : "",
                                    multiple ? "multiple" : "",
                                    repeatsToken ? "multiple_token" : "")
                            .filter(flag -> !flag.isEmpty()));
        }
        if (!inner.isEmpty()) {
            write(reply.field("arguments"), inner);
        }
    }
}
