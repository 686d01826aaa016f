package io.aeredis.server.feature.pubsub;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Who is subscribed to what, for one kind of subscription: channels, patterns or shard channels. */
final class Subscriptions {
    private final Map<Slice, Set<Client>> byTopic = new LinkedHashMap<>();
    private final Map<Client, Set<Slice>> byClient = new HashMap<>();

    void add(Client client, Slice topic) {
        Slice owned = topic.copy();
        byTopic.computeIfAbsent(owned, unused -> new LinkedHashSet<>()).add(client);
        if (byClient.computeIfAbsent(client, unused -> new LinkedHashSet<>()).add(owned)) {
            client.holdName(owned);
        }
    }

    void remove(Client client, Slice topic) {
        if (topicsOf(client).contains(topic)) {
            client.releaseName(topic);
            byTopic.compute(topic, (unused, clients) -> without(clients, client));
            byClient.compute(client, (unused, topics) -> without(topics, topic));
        }
    }

    void removeAll(Client client) {
        List.copyOf(topicsOf(client)).forEach(topic -> remove(client, topic));
    }

    Set<Slice> topics() {
        return byTopic.keySet();
    }

    Set<Slice> topicsOf(Client client) {
        return byClient.getOrDefault(client, Set.of());
    }

    Set<Client> subscribersOf(Slice topic) {
        return byTopic.getOrDefault(topic, Set.of());
    }

    /** Returns null in place of an empty set, which takes it out of its map. */
    private static <T> Set<T> without(Set<T> items, T item) {
        items.remove(item);
        return items.isEmpty() ? null : items;
    }
}
