package io.aeredis.server.feature.cluster;

import io.aeredis.ds.Entry;
import io.aeredis.ds.HashSlots;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.keyspace.Keyspace;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/** What routing needs to know of the keys of a request, or of a transaction. One instance serves for many. */
final class RequestKeys {
    static final int NO_SLOT = -1;

    private final List<Slice> keys = new ArrayList<>();
    private final IntConsumer taker = position -> add(this.request.get(position));
    private Arguments request;
    private int slot = NO_SLOT;
    private boolean crossesSlots;

    void clear() {
        keys.clear();
        slot = NO_SLOT;
        crossesSlots = false;
    }

    /** Takes views of the keys of a request. One whose keys cannot be found is left for its handler to refuse. */
    void collect(Command command, Arguments arguments) {
        clear();
        request = arguments;
        List<KeySpec> specs = command.keySpecs();
        for (int i = 0; i < specs.size(); i++) {
            if (!specs.get(i).findKeys(arguments, taker)) {
                clear();
                return;
            }
        }
    }

    void addCopiesOf(RequestKeys others) {
        others.keys.forEach(key -> add(key.copy()));
    }

    /** Returns the slot of the first key, or {@link #NO_SLOT}. */
    int slot() {
        return slot;
    }

    boolean crossesSlots() {
        return crossesSlots;
    }

    boolean areSeveral() {
        return keys.stream().anyMatch(key -> !key.equals(keys.get(0)));
    }

    int count() {
        return keys.size();
    }

    /** Counts those that are missing or have expired, and leaves no trace. */
    long missingIn(Keyspace keyspace) {
        return keys.stream()
                .map(keyspace.database(0)::storedExpiry)
                .filter(expiry -> expiry.isEmpty()
                        || (expiry.getAsLong() != Entry.NO_EXPIRY && keyspace.hasPassed(expiry.getAsLong())))
                .count();
    }

    private void add(Slice key) {
        int keySlot = HashSlots.of(key);
        slot = keys.isEmpty() ? keySlot : slot;
        crossesSlots |= keySlot != slot;
        keys.add(key);
    }
}
