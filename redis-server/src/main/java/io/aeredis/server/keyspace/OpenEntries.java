package io.aeredis.server.keyspace;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The views through which the running command sees its keys. They are reused from command to command, and a key that is
 * opened twice gets the same view, so that a change through one cannot leave the other pointing at freed memory.
 *
 * <p>That holds for the first {@value #POOLED} keys. A command that opens more must be done reading them before it
 * writes to any.
 */
final class OpenEntries {
    private static final int POOLED = 8;

    private final Storage storage;
    private final Entry[] pool = new Entry[POOLED];
    /** Drafts and new keys, which the command may abandon by failing or by adding nothing. */
    private final List<Entry> provisional = new ArrayList<>();

    private int used;
    private Entry overflow;

    OpenEntries(Storage storage) {
        this.storage = storage;
        Arrays.setAll(pool, unused -> new Entry(storage));
    }

    /** Returns a view to look a key up with. It is handed out again unless it is passed to {@link #keep}. */
    Entry spare() {
        if (used < POOLED) {
            return pool[used];
        }
        if (overflow == null) {
            overflow = new Entry(storage);
        }
        return overflow;
    }

    /** Returns the view that the command shall use for the spare one's record. */
    Entry keep(Entry spare) {
        for (int i = 0; i < used; i++) {
            if (pool[i].isSameRecord(spare)) {
                return pool[i];
            }
        }
        if (used < POOLED) {
            used++;
        } else {
            overflow = null;
        }
        return spare;
    }

    void markProvisional(Entry entry) {
        provisional.add(entry);
    }

    /** Frees abandoned drafts, removes new keys that stayed empty, and takes the views back. */
    void closeAll() {
        if (!provisional.isEmpty()) {
            dropAbandoned();
        }
        for (int i = 0; i < used; i++) {
            pool[i].detach();
        }
        used = 0;
    }

    void dropUnfilled() {
        for (Entry entry : provisional) {
            if (entry.exists()
                    && !entry.isDraft()
                    && !entry.isLarge()
                    && entry.payload().length() == 0) {
                entry.unlink();
            }
        }
    }

    private void dropAbandoned() {
        for (int i = 0; i < provisional.size(); i++) {
            Entry entry = provisional.get(i);
            if (entry.exists() && !entry.isDraft() && entry.value().shouldVanish()) {
                entry.unlink();
            }
            if (entry.isDraft()) {
                entry.discard(storage.freesReplacedLazily());
            }
        }
        provisional.clear();
    }
}
