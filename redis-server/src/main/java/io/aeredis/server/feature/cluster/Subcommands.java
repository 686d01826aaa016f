package io.aeredis.server.feature.cluster;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Handler;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.cluster.state.Cluster;
import java.util.Optional;
import java.util.function.BiConsumer;

/** Declares the commands that need cluster mode. They exist without it too, and then say so. */
final class Subcommands {
    static final String UNPREDICTABLE = "nondeterministic_output";

    /** A handler that is given the node. */
    @FunctionalInterface
    interface Action {
        void run(Call call, Member member);
    }

    private final CommandGroup group;
    private final Optional<Member> member;

    Subcommands(CommandGroup group, Optional<Member> member) {
        this.group = group;
        this.member = member;
    }

    CommandBuilder query(String name, int arity, String syntax) {
        return group.add("cluster|" + name, arity, syntax).flags(CommandFlag.STALE);
    }

    CommandBuilder change(String name, int arity, String syntax) {
        return query(name, arity, syntax).admin().flags(CommandFlag.NO_ASYNC_LOADING);
    }

    Handler answering(Action action) {
        return call -> {
            Member node = member.orElseThrow(() -> ReplyError.of("This instance has cluster support disabled"));
            node.cluster().applyPolicy();
            action.run(call, node);
        };
    }

    /** Returns a handler that replies OK unless the order is refused. */
    Handler ordering(BiConsumer<Call, Cluster> order) {
        return answering((call, node) -> {
            order.accept(call, node.cluster());
            call.reply().ok();
        });
    }
}
