package io.aeredis.server.feature.pubsub;

import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.spi.Channels;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Subscribers;

/** Wires the broker into clients, INFO, admission and keyspace events. */
public final class PubSubFeature implements Feature {
    private final Broker broker = new Broker();

    @Override
    public String name() {
        return "pubsub";
    }

    @Override
    public void install(FeatureContext context) {
        Clients clients = context.clients();
        clients.addListener(broker);
        context.services().provide(Subscribers.class, broker);
        context.services().provide(Channels.class, broker);
        clients.addCount("sub", client -> broker.channels.topicsOf(client).size());
        clients.addCount("psub", client -> broker.patterns.topicsOf(client).size());
        clients.addCount("ssub", client -> broker.shardChannels.topicsOf(client).size());
        context.info()
                .add(
                        "stats",
                        fields -> fields.put(
                                        "pubsub_channels",
                                        broker.channels.topics().size())
                                .put("pubsub_patterns", broker.patterns.topics().size())
                                .put(
                                        "pubsubshard_channels",
                                        broker.shardChannels.topics().size()));
        KeyspaceNotifier.install(broker, context.config(), context.keyspace());
        broker.control(context.dispatcher().addAdmission(Admission.Stage.SUBSCRIBER_CONTEXT, PubSubFeature::admit));

        new PubSubCommands(broker).declare(context.commands("pubsub"));
    }

    /** In RESP2 a reply could not be told from a message. */
    private static boolean admit(Call call) {
        if (call.client().is(ClientFlag.SUBSCRIBED)
                && !call.reply().isResp3()
                && !call.command().is(CommandFlag.WHILE_SUBSCRIBED)) {
            throw ReplyError.of("Can't execute '" + call.command().name()
                    + "': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context");
        }
        return true;
    }
}
