package io.aeredis.server.feature.pubsub;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.spi.Channels;
import io.aeredis.server.spi.Subscribers;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Delivers messages to subscribers. A message goes into their output at once, so none can overtake another. */
final class Broker implements ClientListener, Subscribers, Channels {
    final Subscriptions channels = new Subscriptions();
    final Subscriptions patterns = new Subscriptions();
    final Subscriptions shardChannels = new Subscriptions();
    private Admission.Switch check;
    private int subscriberCount;
    private Relay relay;

    /** Takes the check that is needed only while some client is subscribed. */
    void control(Admission.Switch subscriberCheck) {
        check = subscriberCheck;
        check.set(false);
    }

    boolean hasListeners() {
        return !channels.topics().isEmpty() || !patterns.topics().isEmpty();
    }

    @Override
    public long publish(Slice channel, Slice message) {
        long deliveries = send(channels.subscribersOf(channel), "message", channel, message);
        for (Slice pattern : patterns.topics()) {
            if (Glob.matches(pattern, channel)) {
                deliveries += send(patterns.subscribersOf(pattern), "pmessage", pattern, channel, message);
            }
        }
        return deliveries;
    }

    long publishToShard(Slice channel, Slice message) {
        return send(shardChannels.subscribersOf(channel), "smessage", channel, message);
    }

    /** Passes what a client has published on to the other nodes of a cluster, or else to replicas. */
    void forward(Call call, boolean toShard) {
        if (relay == null) {
            call.forwardToReplicas();
        } else {
            relay.pass(call.arg(1), call.arg(2), toShard);
        }
    }

    @Override
    public void relayThrough(Relay chosen) {
        relay = chosen;
    }

    @Override
    public void deliver(Slice channel, Slice message, boolean toShard) {
        if (toShard) {
            publishToShard(channel, message);
        } else {
            publish(channel, message);
        }
    }

    @Override
    public void closeShardChannels(Predicate<Slice> test) {
        for (Slice channel : shardChannels.topics().stream().filter(test).toList()) {
            for (Client client : List.copyOf(shardChannels.subscribersOf(channel))) {
                shardChannels.remove(client, channel);
                confirm(client, client.push(), "sunsubscribe", shardChannels, channel);
            }
        }
    }

    /** Confirms a change of subscription; the topic is null if there was none to leave. */
    void confirm(Call call, Subscriptions kind, Slice topic) {
        Client client = call.client();
        // CLIENT REPLY OFF drops replies but not pushes, and a confirmation is one.
        confirm(
                client,
                client.isSilenced() ? client.push() : client.reply(),
                call.command().name(),
                kind,
                topic);
    }

    private void confirm(Client client, Reply reply, String change, Subscriptions kind, Slice topic) {
        int ordinary =
                channels.topicsOf(client).size() + patterns.topicsOf(client).size();
        int sharded = shardChannels.topicsOf(client).size();
        setSubscribed(client, ordinary + sharded > 0);
        reply.push(3);
        reply.bulk(change);
        reply.bulk(topic);
        reply.integer(kind.equals(shardChannels) ? sharded : ordinary);
    }

    @Override
    public Stream<Slice> channelsOf(Client client) {
        return Stream.concat(channels.topicsOf(client).stream(), shardChannels.topicsOf(client).stream());
    }

    @Override
    public Stream<Slice> patternsOf(Client client) {
        return patterns.topicsOf(client).stream();
    }

    @Override
    public void reset(Client client) {
        channels.removeAll(client);
        patterns.removeAll(client);
        shardChannels.removeAll(client);
        setSubscribed(client, false);
    }

    private void setSubscribed(Client client, boolean subscribed) {
        if (subscribed != client.is(ClientFlag.SUBSCRIBED)) {
            client.set(ClientFlag.SUBSCRIBED, subscribed);
            subscriberCount += subscribed ? 1 : -1;
            check.set(subscriberCount > 0);
        }
    }

    private static int send(Set<Client> subscribers, String kind, Slice... parts) {
        for (Client subscriber : subscribers) {
            Reply push = subscriber.push();
            push.push(1L + parts.length);
            push.bulk(kind);
            for (Slice part : parts) {
                push.bulk(part);
            }
        }
        return subscribers.size();
    }
}
