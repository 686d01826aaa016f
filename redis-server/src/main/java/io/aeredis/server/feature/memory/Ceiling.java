package io.aeredis.server.feature.memory;

import io.aeredis.ae.Clock;
import io.aeredis.ae.net.BufferPool;
import io.aeredis.ds.Storage;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * How much data the heap can hold, whatever {@code maxmemory} says. It is a fixed share of the heap, and is lowered for
 * as long as something else, such as the application that embeds the server, leaves less than that.
 */
final class Ceiling {
    /** With a fifth of the heap, this is kept for the server's own objects, buffers and snapshots. */
    private static final long KEPT_BYTES = 16 << 20;

    private static final long RETRY_NANOS = 1_000_000_000;
    private static final long WARNING_PAUSE_NANOS = 60 * RETRY_NANOS;

    private final Heap heap;
    private final Ledger ledger;
    private final Clients clients;
    private final Storage storage;
    private final Clock clock;
    private final Log log;
    private final long fullBytes;
    private long bytes;
    private long lastRetryNanos;
    private long nextWarningNanos;

    Ceiling(FeatureContext context, Heap heap, Ledger ledger) {
        this.heap = heap;
        this.ledger = ledger;
        clients = context.clients();
        storage = context.keyspace().storage();
        clock = context.loop().clock();
        log = context.log();
        fullBytes = Math.max(heap.maxBytes() / 4, heap.maxBytes() - heap.maxBytes() / 5 - KEPT_BYTES);
        bytes = fullBytes;
        lastRetryNanos = clock.monotonicNanos();
        nextWarningNanos = lastRetryNanos;
    }

    long bytes() {
        return bytes;
    }

    /** Returns how much more one command may take: half of what neither the server nor the reserve needs. */
    long headroomBytes() {
        long believed = bytes
                + (heap.maxBytes() - fullBytes) / 2
                - ledger.usedBytes()
                - (storage.reservedBytes() - storage.usedBytes());
        return Math.max(heap.reserveBytes() / 4, heap.isExhausted() ? 0 : believed / 2);
    }

    /** Follows the state of the heap. The ledger must be up to date. */
    void adjust() {
        if (!heap.hasRoom(0)) {
            shedClients();
            // Until a collection, what has been evicted still looks used, and would be evicted for again.
            if (!heap.takeFreshFigures()) {
                return;
            }
            long freeable = heap.freeBytes() + ledger.clientBytes();
            long fitting = Math.max(0, ledger.dataBytes() + freeable - 3 * heap.reserveBytes());
            if (fitting < bytes && clock.monotonicNanos() - nextWarningNanos >= 0) {
                nextWarningNanos = clock.monotonicNanos() + WARNING_PAUSE_NANOS;
                log.warning("The heap is exhausted; the data is limited to " + fitting + " bytes until there is room.");
            }
            // Data above the old ceiling has yet to go, and is no reason to lower it further.
            bytes = ledger.dataBytes() > bytes ? bytes : Math.min(bytes, fitting);
        } else if (bytes < fullBytes) {
            if (ledger.dataBytes() > bytes && clock.monotonicNanos() - lastRetryNanos > RETRY_NANOS) {
                lastRetryNanos = clock.monotonicNanos();
                heap.collectIfDue();
            }
            bytes = Math.min(
                    fullBytes, Math.max(bytes, ledger.dataBytes() + heap.freeBytes() - 2 * heap.reserveBytes()));
        }
    }

    /** Closes the clients with the largest buffers until the rest hold little. */
    private void shedClients() {
        long excess = ledger.clientBytes() + ledger.replicaBytes() - heap.reserveBytes();
        if (excess <= 0) {
            return;
        }
        List<Client> largestFirst = new ArrayList<>(clients.all());
        largestFirst.removeIf(client -> client.is(ClientFlag.OBEYED) || client.is(ClientFlag.EXECUTING));
        largestFirst.sort(Comparator.comparingLong(Ledger::bytesOf).reversed());
        long shed = 0;
        for (Client client : largestFirst) {
            long held = Ledger.bytesOf(client);
            if (shed >= Math.min(excess, 3 * heap.reserveBytes()) || held <= BufferPool.SMALLEST) {
                break;
            }
            shed += held;
            log.warning("Closing client " + client.connection().remote() + ", which holds " + held
                    + " bytes of an exhausted heap.");
            clients.close(client);
        }
    }
}
