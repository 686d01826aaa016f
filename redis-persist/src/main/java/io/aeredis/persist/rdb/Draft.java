package io.aeredis.persist.rdb;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;

/** Where a value that is being read goes: an entry, and the key and expiry that its record is made with. */
final class Draft {
    private final Entry entry;
    private Slice key;
    private long expiresAt;

    Draft(Entry entry) {
        this.entry = entry;
    }

    /** Leaves the previous record to its new owner. */
    void start(Slice nextKey, long nextExpiresAt) {
        entry.detach();
        key = nextKey;
        expiresAt = nextExpiresAt;
    }

    <V extends Value> V empty(Class<V> type) {
        return entry.draft(key, type, expiresAt);
    }

    /** The caller fills in the payload. */
    <V extends Value> V sized(Class<V> type, int payloadLength) {
        return entry.draft(key, type, expiresAt, payloadLength);
    }

    /** Takes over bytes that have been checked. */
    <V extends Value> V packed(Class<V> type, Encoding encoding, Slice bytes) {
        V value = sized(type, bytes.length());
        entry.payload().set(bytes);
        entry.setEncoding(encoding);
        return value;
    }

    long limit(Limit limit) {
        return entry.storage().limit(limit);
    }

    /** Frees the record, if one has been made. */
    void abandon() {
        if (entry.exists()) {
            entry.discard(false);
        }
    }
}
