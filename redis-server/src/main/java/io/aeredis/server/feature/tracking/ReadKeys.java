package io.aeredis.server.feature.tracking;

import io.aeredis.ds.bytes.Slice;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Who may have cached which key. A client that stops tracking is not sought out here; its marks go with their keys. */
final class ReadKeys {
    /** Oldest first. Readers are ids, so that a closed client is not kept alive. */
    private Map<Slice, Set<Long>> readers = new LinkedHashMap<>();

    private long markCount;

    int keyCount() {
        return readers.size();
    }

    long markCount() {
        return markCount;
    }

    void add(Slice key, long clientId) {
        Set<Long> ids = readers.get(key);
        if (ids == null) {
            ids = new HashSet<>(2);
            readers.put(key.copy(), ids);
        }
        markCount += ids.add(clientId) ? 1 : 0;
    }

    /** Forgets a key, and returns who had read it. */
    Set<Long> remove(Slice key) {
        Set<Long> ids = Objects.requireNonNullElse(readers.remove(key), Set.of());
        markCount -= ids.size();
        return ids;
    }

    Slice oldest() {
        return readers.keySet().iterator().next();
    }

    void clear() {
        readers = new LinkedHashMap<>();
        markCount = 0;
    }
}
