package io.aeredis.server.feature.persistence;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.keyspace.Database;
import java.io.IOException;
import java.util.Arrays;

/** Loaded keys on their way into a database. They go in several at a time, so that their cache misses overlap. */
final class KeyBatch implements AutoCloseable {
    private static final int CAPACITY = 32;

    private final Entry[] drafts = new Entry[CAPACITY];
    private final long[] hashes = new long[CAPACITY];
    private final Storage storage;
    private Database database;
    private int size;
    /** Keeps the compiler from dropping reads whose result is not used. */
    long touchedSum;

    KeyBatch(Storage storage) {
        this.storage = storage;
        Arrays.setAll(drafts, unused -> new Entry(storage));
    }

    /** Takes over a draft, even if storing earlier ones fails. */
    void add(Database target, Slice key, Entry draft) throws IOException {
        try {
            if (size == CAPACITY || !target.equals(database)) {
                store();
            }
        } catch (IOException e) {
            draft.discard(false);
            throw e;
        }
        database = target;
        drafts[size++].takeOver(draft, key);
    }

    void store() throws IOException {
        for (int i = 0; i < size; i++) {
            hashes[i] = storage.hash(drafts[i].key());
            drafts[i].key().rememberHash(hashes[i]);
        }
        touchedSum += size == 0 ? 0 : database.table().touchAhead(hashes, size);
        for (int i = 0; i < size; i++) {
            if (!database.load(drafts[i].key(), drafts[i])) {
                throw new IOException(
                        "duplicate key " + QuotedWords.quote(drafts[i].key().toByteArray()));
            }
        }
        size = 0;
    }

    /** Frees what a failure has left unstored. */
    @Override
    public void close() {
        Arrays.stream(drafts).filter(Entry::isDraft).forEach(draft -> draft.discard(false));
    }
}
