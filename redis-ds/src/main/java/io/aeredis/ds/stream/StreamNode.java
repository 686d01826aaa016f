package io.aeredis.ds.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.store.Block;
import java.util.function.Consumer;

/**
 * A view of one node, which stands on one of its entries. Each cell is an element of a listpack.
 *
 * <pre>
 * node:    | live count | deleted count | field count | field ... | 0 | entry ... |
 *
 * entry:   | flags | millis - master | sequence - master | value ... | cells |                     with SAME_FIELDS
 *          | flags | millis - master | sequence - master | field count | field value ... | cells |  without
 * </pre>
 *
 * The master id, which is kept outside, and the master fields are those of the entry that began the node. The last cell
 * of an entry counts the others, for walking backwards; the 0 ends that walk. Deleting an entry only sets a flag.
 */
final class StreamNode {
    static final int DELETED = 1;
    static final int SAME_FIELDS = 2;
    static final int FLAGS_AND_ID_CELLS = 3;

    private final Listpack cells = new Listpack();
    private final Slice scratch = new Slice();
    private StreamId master;
    private Block block;
    private int masterFieldCount;
    private int masterFieldsAt;

    private int entryAt;
    private int flags;
    private long millis;
    private long sequence;
    private int fieldCount;
    private int wordsAt;

    /** Points this view at a node, on no entry yet, and returns it. */
    StreamNode wrap(StreamId masterId, Block node) {
        master = masterId;
        block = node;
        cells.wrap(node);
        int countAt = cells.next(cells.next(cells.first()));
        masterFieldCount = (int) cells.integer(countAt);
        masterFieldsAt = cells.next(countAt);
        return this;
    }

    StreamId master() {
        return master;
    }

    Block block() {
        return block;
    }

    long liveCount() {
        return cells.integer(cells.first());
    }

    long deletedCount() {
        return cells.integer(cells.next(cells.first()));
    }

    /** Adds to the two counts. That may move the entries, so this view is on none afterwards. */
    void adjustCounts(long live, long deleted) {
        cells.replace(cells.first(), liveCount() + live);
        if (deleted != 0) {
            cells.replace(cells.next(cells.first()), deletedCount() + deleted);
        }
        wrap(master, block);
    }

    /** Writes the cells of a node that holds one entry. */
    static void encodeNode(Listpack out, EntryWords words) {
        out.append(1);
        out.append(0);
        out.append(words.fieldCount());
        for (int i = 0; i < words.fieldCount(); i++) {
            out.append(words.field(i));
        }
        out.append(0);
        encodeEntry(out, 0, 0, words, true);
    }

    /** Adds an entry. It is encoded in the empty draft first, so that the node grows once, or not at all. */
    void append(StreamId id, EntryWords words, Listpack draft) {
        encodeEntry(
                draft, id.millis() - master.millis(), id.sequence() - master.sequence(), words, hasMasterFields(words));
        cells.appendAll(draft, draft.first());
        adjustCounts(1, 0);
    }

    /** Moves to the first entry, deleted or not. Like the other moves, it returns whether there is one. */
    boolean moveToFirst() {
        return moveTo(skip(masterFieldsAt, masterFieldCount + 1));
    }

    boolean moveToLast() {
        return moveBefore(cells.end());
    }

    boolean moveToNext() {
        return moveTo(skip(wordsAt, (hasSameFields() ? fieldCount : 2 * fieldCount) + 1));
    }

    boolean moveToPrevious() {
        return moveBefore(entryAt);
    }

    StreamId id() {
        return new StreamId(millis, sequence);
    }

    boolean isBefore(StreamId id) {
        return id.compareTo(millis, sequence) > 0;
    }

    boolean isAfter(StreamId id) {
        return id.compareTo(millis, sequence) < 0;
    }

    boolean isDeleted() {
        return (flags & DELETED) != 0;
    }

    /** Flags the entry, which moves nothing. The caller {@linkplain #adjustCounts adjusts the counts}. */
    void markDeleted() {
        flags |= DELETED;
        cells.replace(entryAt, flags);
    }

    int fieldCount() {
        return fieldCount;
    }

    /** Visits the entry's fields and values in turn. */
    void forEachWord(Consumer<Slice> visitor) {
        int fieldAt = masterFieldsAt;
        int at = wordsAt;
        for (int i = 0; i < fieldCount; i++) {
            if (hasSameFields()) {
                fieldAt = visit(fieldAt, visitor);
            } else {
                at = visit(at, visitor);
            }
            at = visit(at, visitor);
        }
    }

    private static void encodeEntry(
            Listpack out, long millisDelta, long sequenceDelta, EntryWords words, boolean sameFields) {
        int count = words.fieldCount();
        out.append(sameFields ? SAME_FIELDS : 0);
        out.append(millisDelta);
        out.append(sequenceDelta);
        if (!sameFields) {
            out.append(count);
        }
        for (int i = 0; i < count; i++) {
            if (!sameFields) {
                out.append(words.field(i));
            }
            out.append(words.value(i));
        }
        out.append(FLAGS_AND_ID_CELLS + (sameFields ? count : 1 + 2L * count));
    }

    private boolean hasMasterFields(EntryWords words) {
        boolean same = words.fieldCount() == masterFieldCount;
        for (int i = 0, at = masterFieldsAt; same && i < masterFieldCount; i++, at = cells.next(at)) {
            same = cells.get(at, scratch).equals(words.field(i));
        }
        return same;
    }

    private boolean hasSameFields() {
        return (flags & SAME_FIELDS) != 0;
    }

    private int visit(int position, Consumer<Slice> visitor) {
        visitor.accept(cells.get(position, scratch));
        return cells.next(position);
    }

    private boolean moveBefore(int position) {
        int at = cells.previous(position);
        long cellCount = cells.integer(at);
        for (long i = 0; i < cellCount; i++) {
            at = cells.previous(at);
        }
        return cellCount > 0 && moveTo(at);
    }

    private boolean moveTo(int position) {
        if (position == Listpack.NONE) {
            return false;
        }
        int millisAt = cells.next(position);
        int sequenceAt = cells.next(millisAt);
        entryAt = position;
        flags = (int) cells.integer(position);
        millis = master.millis() + cells.integer(millisAt);
        sequence = master.sequence() + cells.integer(sequenceAt);
        wordsAt = cells.next(sequenceAt);
        fieldCount = masterFieldCount;
        if (!hasSameFields()) {
            fieldCount = (int) cells.integer(wordsAt);
            wordsAt = cells.next(wordsAt);
        }
        return true;
    }

    private int skip(int position, int count) {
        int at = position;
        for (int i = 0; i < count; i++) {
            at = cells.next(at);
        }
        return at;
    }
}
