package io.aeredis.server.network;

import io.aeredis.ae.resp.RequestBatch;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.bytes.Slice;

/**
 * Brings the keys of a pipelined batch into the processor's cache before its commands run. It takes each request's
 * first argument for a key: that is nearly always right, and a wrong guess only costs the time of one hash.
 */
final class TouchAhead {
    /** A smaller table is in the cache anyway. */
    private static final int MIN_KEYS = 4096;

    private static final int MAX_KEY_LENGTH = 256;

    private final long[] hashes = new long[RequestBatch.CAPACITY];
    private final Slice key = new Slice();
    /** Keeps the compiler from dropping reads whose result is not used. */
    long checksum;

    void touch(RequestBatch batch, KeyTable table) {
        if (batch.size() < 2 || table.size() < MIN_KEYS) {
            return;
        }
        int count = 0;
        for (int request = 0; request < batch.size(); request++) {
            if (batch.argumentCount(request) > 1 && batch.length(request, 1) <= MAX_KEY_LENGTH) {
                hashes[count++] =
                        table.hash(key.wrap(batch.array(request), batch.offset(request, 1), batch.length(request, 1)));
            }
        }
        key.clear();
        checksum += table.touchAhead(hashes, count);
    }
}
