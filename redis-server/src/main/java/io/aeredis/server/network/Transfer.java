package io.aeredis.server.network;

import io.aeredis.ae.resp.ProtocolException;
import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.server.client.Client;
import java.io.IOException;

/** One client's read or write on an I/O thread, and its outcome, which the loop's thread acts on afterwards. */
final class Transfer {
    /** The first requests of what was read; empty if the loop's thread has to parse them. */
    final RequestBatch batch = new RequestBatch();

    Client client;
    private long bytes;
    private Throwable failure;

    void read(long maxBulkLength) {
        try {
            bytes = client.input().fill(client.connection().offLoop());
            if (bytes > 0 && !client.isWaiting()) {
                client.input().parse(batch, maxBulkLength);
            }
        } catch (ProtocolException e) {
            // Parsing again finds the same fault, at a time when the client may be told.
            failure = bytes > 0 ? null : e;
            batch.clear();
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        }
    }

    void write(long maxBytes) {
        try {
            bytes = client.reply().buffer().sendTo(client.connection().offLoop(), maxBytes);
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        }
    }

    /** Returns the bytes that were moved, or throws what the I/O thread has met. */
    long outcome() throws IOException {
        if (failure instanceof IOException known) {
            throw known;
        } else if (failure instanceof Error error) {
            throw error;
        } else if (failure != null) {
            throw new IllegalStateException(failure);
        }
        return bytes;
    }

    void clear() {
        batch.clear();
        client = null;
        bytes = 0;
        failure = null;
    }
}
