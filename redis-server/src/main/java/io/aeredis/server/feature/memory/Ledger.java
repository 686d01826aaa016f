package io.aeredis.server.feature.memory;

import io.aeredis.ae.net.BufferPool;
import io.aeredis.ds.Storage;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongSupplier;

/** Adds up the memory in use. The data's share is always current; that of the clients is as of the last count. */
final class Ledger {
    /** The buffer that is lent to whichever client is being read. It counts as the server's own. */
    static final long STARTUP_BYTES = BufferPool.LARGEST;

    private final Storage storage;
    private final Clients clients;
    private final Dispatcher dispatcher;
    private final List<LongSupplier> uncounted = new ArrayList<>();
    private long clientBytes;
    private long replicaBytes;
    private long peakBytes;

    Ledger(FeatureContext context) {
        storage = context.keyspace().storage();
        clients = context.clients();
        dispatcher = context.dispatcher();
        context.info().onReset(() -> peakBytes = 0);
    }

    void addUncounted(LongSupplier bytes) {
        uncounted.add(bytes);
    }

    void recount() {
        clientBytes = 0;
        replicaBytes = 0;
        for (Client client : clients.all()) {
            long lent = client.equals(dispatcher.currentClient())
                    ? Math.min(client.input().capacity(), STARTUP_BYTES)
                    : 0;
            if (client.is(ClientFlag.REPLICA)) {
                replicaBytes += bytesOf(client) - lent;
            } else {
                clientBytes += bytesOf(client) - lent;
            }
        }
        peakBytes = Math.max(peakBytes, usedBytes());
    }

    static long bytesOf(Client client) {
        return client.bufferBytes() + client.queuedBytes();
    }

    long dataBytes() {
        return storage.usedBytes() + storage.objectBytes();
    }

    long clientBytes() {
        return clientBytes;
    }

    long replicaBytes() {
        return replicaBytes;
    }

    /** Returns what counts against {@code maxmemory} besides the data. */
    long countedOverheadBytes() {
        return STARTUP_BYTES + clientBytes;
    }

    long uncountedBytes() {
        long sum = replicaBytes;
        for (LongSupplier bytes : uncounted) {
            sum += bytes.getAsLong();
        }
        return sum;
    }

    long usedBytes() {
        return dataBytes() + countedOverheadBytes() + uncountedBytes();
    }

    long peakBytes() {
        return peakBytes;
    }
}
