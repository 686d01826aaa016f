package io.aeredis.server.feature.tracking;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.Clients;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * The prefixes of broadcast mode. Changed keys are collected during a turn of the loop and sent together at its end.
 */
final class Broadcasts {
    private static final class Audience {
        final Set<Tracker> trackers = new LinkedHashSet<>();
        /** Each key with the client that changed it; null if that was the server, or more than one. */
        final Map<Slice, Client> changed = new TreeMap<>();
    }

    private final Map<Slice, Audience> byPrefix = new TreeMap<>();

    int prefixCount() {
        return byPrefix.size();
    }

    void add(Tracker tracker, Slice prefix) {
        if (tracker.prefixes.add(prefix)) {
            tracker.client.holdName(prefix);
        }
        byPrefix.computeIfAbsent(prefix, unused -> new Audience()).trackers.add(tracker);
    }

    void remove(Tracker tracker) {
        for (Slice prefix : tracker.prefixes) {
            tracker.client.releaseName(prefix);
            Set<Tracker> trackers = byPrefix.get(prefix).trackers;
            if (trackers.remove(tracker) && trackers.isEmpty()) {
                byPrefix.remove(prefix);
            }
        }
    }

    void note(Slice key, Client author) {
        byPrefix.forEach((prefix, audience) -> {
            if (key.startsWith(prefix)) {
                boolean soleAuthor = Objects.equals(audience.changed.getOrDefault(key, author), author);
                audience.changed.put(key.copy(), soleAuthor ? author : null);
            }
        });
    }

    void send(Clients clients) {
        for (Audience audience : byPrefix.values()) {
            if (!audience.changed.isEmpty()) {
                audience.trackers.forEach(tracker -> send(audience, tracker, clients));
                audience.changed.clear();
            }
        }
    }

    private static void send(Audience audience, Tracker tracker, Clients clients) {
        List<Slice> keys = audience.changed.keySet().stream()
                .filter(key -> tracker.wantsChangeBy(audience.changed.get(key)))
                .toList();
        if (!keys.isEmpty()) {
            tracker.invalidate(keys, clients);
        }
    }
}
