package io.aeredis.server.feature.pubsub;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ChannelSpec;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.ReplyError;
import java.util.List;
import java.util.function.UnaryOperator;

/** The commands that subscribe, publish, and tell who is subscribed. */
final class PubSubCommands {
    private final Broker broker;

    PubSubCommands(Broker broker) {
        this.broker = broker;
    }

    void declare(CommandGroup commands) {
        declareSubscribing(commands, "", "channel", broker.channels, UnaryOperator.identity());
        declareSubscribing(commands, "p", "pattern", broker.patterns, UnaryOperator.identity());
        declareSubscribing(
                commands,
                "s",
                "shardchannel",
                broker.shardChannels,
                command -> command.keys(1, -1, 1, KeyFlag.NOT_KEY));
        add(commands, "publish", 3, "channel message")
                .channels(ChannelSpec.FIRST)
                .fast()
                .flags(CommandFlag.MAY_REPLICATE)
                .summary("Sends a message to the subscribers of a channel and of the patterns that match it.")
                .runs(call -> published(call, false, broker.publish(call.arg(1), call.arg(2))));
        add(commands, "spublish", 3, "shardchannel message")
                .channels(ChannelSpec.FIRST)
                .fast()
                .flags(CommandFlag.MAY_REPLICATE)
                .key(1, KeyFlag.NOT_KEY)
                .summary("Sends a message to the subscribers of a shard channel.")
                .runs(call -> published(call, true, broker.publishToShard(call.arg(1), call.arg(2))));

        commands.addContainer("pubsub", "Tells about subscriptions.");
        declareQueries(commands, "", "channel", broker.channels);
        declareQueries(commands, "shard", "shardchannel", broker.shardChannels);
        add(commands, "pubsub|numpat", 2, "")
                .summary("Counts the patterns that have a subscriber.")
                .runs(call -> call.reply().integer(broker.patterns.topics().size()));
    }

    private static CommandBuilder add(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add(name, arity, syntax)
                .dataless()
                .flags(CommandFlag.PUBSUB)
                .categories(AclCategory.PUBSUB);
    }

    private void declareSubscribing(
            CommandGroup commands,
            String prefix,
            String topic,
            Subscriptions kind,
            UnaryOperator<CommandBuilder> routing) {
        String topics = topic + " [" + topic + " ...]";
        routing.apply(add(commands, prefix + "subscribe", -2, topics))
                .channels(kind.equals(broker.patterns) ? ChannelSpec.ALL_PATTERNS : ChannelSpec.ALL)
                .noScript()
                .flags(CommandFlag.WHILE_SUBSCRIBED)
                .summary("Subscribes to each " + topic + " given.")
                .runs(call -> subscribe(call, kind));
        routing.apply(add(commands, prefix + "unsubscribe", -1, "[" + topics + "]"))
                .noScript()
                .flags(CommandFlag.WHILE_SUBSCRIBED)
                .summary("Leaves each " + topic + " given, or all.")
                .runs(call -> unsubscribe(call, kind));
    }

    private static void declareQueries(CommandGroup commands, String prefix, String topic, Subscriptions kind) {
        add(commands, "pubsub|" + prefix + "channels", -2, "[pattern]")
                .summary("Returns each " + topic + " that has a subscriber.")
                .runs(call -> listChannels(call, kind));
        add(commands, "pubsub|" + prefix + "numsub", -2, "[" + topic + " [" + topic + " ...]]")
                .summary("Counts the subscribers of each " + topic + " given.")
                .runs(call -> countSubscribers(call, kind));
    }

    private void subscribe(Call call, Subscriptions kind) {
        if (!call.mayBlock() && kind.equals(broker.shardChannels)) {
            throw ReplyError.of("SSUBSCRIBE isn't allowed for a DENY BLOCKING client");
        }
        for (int i = 1; i < call.argCount(); i++) {
            kind.add(call.client(), call.arg(i));
            broker.confirm(call, kind, call.arg(i));
        }
    }

    private void unsubscribe(Call call, Subscriptions kind) {
        List<Slice> topics = call.argCount() > 1
                ? call.args().copies(1, call.argCount())
                : List.copyOf(kind.topicsOf(call.client()));
        if (topics.isEmpty()) {
            broker.confirm(call, kind, null);
        }
        for (Slice topic : topics) {
            kind.remove(call.client(), topic);
            broker.confirm(call, kind, topic);
        }
    }

    private static void listChannels(Call call, Subscriptions kind) {
        if (call.argCount() > 3) {
            throw ReplyError.subcommandSyntax(call);
        }
        call.reply()
                .bulks(kind.topics().stream()
                        .filter(channel -> call.argCount() == 2 || Glob.matches(call.arg(2), channel))
                        .toList());
    }

    private static void countSubscribers(Call call, Subscriptions kind) {
        call.reply().array(2L * (call.argCount() - 2));
        for (int i = 2; i < call.argCount(); i++) {
            call.reply().bulk(call.arg(i));
            call.reply().integer(kind.subscribersOf(call.arg(i)).size());
        }
    }

    private void published(Call call, boolean toShard, long receivers) {
        broker.forward(call, toShard);
        call.reply().integer(receivers);
    }
}
