package io.aeredis.server.keyspace;

import io.aeredis.ds.Entry;
import io.aeredis.ds.KeyTable;
import io.aeredis.ds.bytes.Slice;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * Shows a sink every key as it was at one instant, while commands go on.
 *
 * <p>Each record has a mark. Starting a walk flips which value of it means "saved", so that all keys are unsaved at
 * once and new ones are born saved. The walk saves keys a few at a time, and whatever is about to change or remove an
 * unsaved key has it saved first. A table that is flushed meanwhile is kept until it has been walked.
 */
public final class SnapshotWalk {
    /** Takes the keys. It must not fail; one that cannot go on calls {@link #abandon} later. */
    public interface Sink {
        /** Saves a key at once. This may happen between two steps of a huge one. */
        void save(int database, Entry entry);

        /** Starts on a huge key. Returns a step that saves more of it, and says whether more is left. */
        BooleanSupplier startHuge(int database, Entry entry);
    }

    private static final long HUGE_BYTES = 128 * 1024;

    private static final class Source {
        final int database;
        final KeyTable table;
        long cursor;
        boolean scanned;
        boolean flushed;

        Source(Database origin) {
            database = origin.index();
            table = origin.table;
        }
    }

    private record HugeKey(Source source, Slice key) {}

    private final Keyspace keyspace;
    private final Map<KeyTable, Source> sources = new HashMap<>();
    private final Deque<Source> unwalked = new ArrayDeque<>();
    private final Deque<HugeKey> hugeKeys = new ArrayDeque<>();
    private final Consumer<Entry> visitor = this::visit;
    private final Entry huge;
    private BooleanSupplier hugeStep;
    private Runnable afterHuge = () -> {};
    /** Null once abandoned. The walk still marks every key, since the next one counts on that. */
    private Sink sink;

    SnapshotWalk(Keyspace keyspace, Sink sink) {
        this.keyspace = keyspace;
        this.sink = sink;
        this.huge = new Entry(keyspace.storage());
        for (Database database : keyspace.databases()) {
            if (database.table.size() > 0) {
                unwalked.add(new Source(database));
                sources.put(database.table, unwalked.getLast());
            }
        }
        keyspace.storage().markAllUnsaved();
    }

    /** Sets what runs each time a huge key is done. It runs in the middle of anything, so it may only take note. */
    public void afterHugeKey(Runnable hook) {
        afterHuge = hook;
    }

    /** Does a little, and returns whether more is left. */
    public boolean step() {
        Source source = unwalked.peekFirst();
        if (hugeStep != null) {
            stepHuge();
        } else if (!hugeKeys.isEmpty()) {
            startHuge(hugeKeys.removeFirst());
        } else if (source == null) {
            keyspace.walk = null;
            return false;
        } else if (source.scanned || (sink == null && source.flushed)) {
            sources.remove(unwalked.removeFirst().table);
            if (source.flushed) {
                keyspace.storage().reclaimer().releaseLater(source.table);
            }
        } else {
            source.cursor = source.table.scan(source.cursor, visitor);
            source.scanned = source.cursor == 0;
        }
        return true;
    }

    /** Tells whether the next step is a long one. */
    public boolean isInsideHugeKey() {
        return hugeStep != null;
    }

    /** Saves nothing more. The walk must still be stepped to its end. */
    public void abandon() {
        sink = null;
        if (hugeStep != null) {
            endHuge();
        }
    }

    /** Tells whether changing a key now would first take long to save it. If so, that key is the next to be saved. */
    public boolean wouldStall(Database database, Slice key) {
        Entry entry = keyspace.openEntries.spare();
        boolean stalls = sink != null && database.table.find(key, entry) && !entry.isSaved() && isHuge(entry);
        if (stalls) {
            hugeKeys.addFirst(new HugeKey(sources.get(database.table), key.copy()));
        }
        return stalls;
    }

    /** Saves an unsaved key of the table, which is about to change. */
    void preserve(KeyTable table, Entry entry) {
        if (hugeStep != null && huge.isSameRecord(entry)) {
            while (hugeStep != null) {
                stepHuge();
            }
        } else if (sink != null) {
            sink.save(sources.get(table).database, entry);
        }
        entry.markSaved();
    }

    /** Takes over a flushed table if it has yet to be walked, and tells whether it did. */
    boolean keep(KeyTable flushed) {
        Source source = sources.get(flushed);
        if (source != null) {
            source.flushed = true;
        }
        return source != null;
    }

    private void visit(Entry entry) {
        if (entry.isSaved()) {
            return;
        }
        Source source = unwalked.getFirst();
        if (isHuge(entry)) {
            hugeKeys.addLast(new HugeKey(source, entry.key().copy()));
        } else {
            preserve(source.table, entry);
        }
    }

    private void startHuge(HugeKey next) {
        if (next.source().table.find(next.key(), huge) && !huge.isSaved()) {
            hugeStep = sink == null ? () -> false : sink.startHuge(next.source().database, huge);
        } else {
            afterHuge.run();
        }
    }

    private void stepHuge() {
        if (!hugeStep.getAsBoolean()) {
            endHuge();
        }
    }

    private void endHuge() {
        huge.markSaved();
        huge.detach();
        hugeStep = null;
        afterHuge.run();
    }

    static boolean isHuge(Entry entry) {
        return (entry.isLarge() ? entry.large().memoryBytes() : entry.payload().length()) > HUGE_BYTES;
    }
}
