package io.aeredis.persist.rdb;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.MemberValue;
import io.aeredis.ds.ModuleValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.pack.BorrowedBytes;
import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.SnapshotEncoder;
import java.io.IOException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * Writes values for one version of the format. A packed value is copied as it is if that version knows its encoding,
 * and is otherwise written member by member, which all versions know.
 *
 * <p>While a value has steps left, this writer belongs to it and is its {@link SnapshotEncoder.Remainder}.
 */
final class ValueWriter implements SnapshotEncoder.Remainder {
    private final int version;
    private final RdbOutput out;
    private final Slice payload = new Slice();

    /** Null when there are none. */
    private Steps steps;

    ValueWriter(int version, RdbOutput out) {
        this.version = version;
        this.out = out;
    }

    RdbOutput out() {
        return out;
    }

    Layout layoutOf(Entry entry) throws IOException {
        Value value = entry.value();
        boolean packs = !entry.isLarge() && version >= Version.LISTPACKS;
        if (value instanceof StringValue) {
            return Layout.STRING;
        } else if (value instanceof HashValue hash) {
            return layoutOf(hash, packs);
        } else if (value instanceof ListValue) {
            return version >= Version.LISTPACKS ? Layout.LIST_OF_NODES : Layout.LIST;
        } else if (value instanceof SortedSetValue) {
            return packs ? Layout.ZSET_LISTPACK : Layout.ZSET;
        } else if (value instanceof SetValue) {
            Layout unsorted = packs && version >= Version.PACKED_SETS ? Layout.SET_LISTPACK : Layout.SET;
            return entry.encoding() == Encoding.INTSET ? Layout.SET_INTSET : unsorted;
        } else if (value instanceof StreamValue) {
            return StreamWriter.layoutIn(version);
        } else if (value instanceof ModuleValue) {
            return Layout.MODULE;
        }
        throw new IOException("RDB has no form for key '" + entry.key() + "' of type "
                + entry.type().name());
    }

    /** Writes a value or its start, and returns whether {@link #encodeMore} must follow. */
    boolean start(Entry entry, Layout layout) {
        steps = null;
        switch (layout) {
            case LIST, LIST_OF_NODES -> startList((ListValue) entry.value(), layout);
            case SET -> steps = set((SetValue) entry.value());
            case ZSET -> steps = sortedSet((SortedSetValue) entry.value());
            case HASH, HASH_EXPIRING -> steps = hash((HashValue) entry.value(), layout);
            case STREAM, STREAM_WITH_COUNTERS, STREAM_WITH_ACTIVITY ->
                steps = new StreamWriter(out, layout).start((StreamValue) entry.value());
            case MODULE -> steps = ModuleValues.write(out, entry);
            default -> out.string(entry.payload().view(payload));
        }
        return hasMore();
    }

    @Override
    public boolean encodeMore(Chunk chunk) throws IOException {
        out.continueIn(chunk);
        do {
            if (out.hasBacklog()) {
                out.drainSome();
            } else if (steps != null && !steps.step()) {
                steps = null;
            }
        } while (hasMore() && !chunk.isFull());
        return hasMore();
    }

    private boolean hasMore() {
        return steps != null || out.hasBacklog();
    }

    /** Redis needs a listpack with expiries to be sorted by them, which ours is not, so none is copied as it is. */
    private Layout layoutOf(HashValue hash, boolean packs) throws IOException {
        Entry entry = hash.entry();
        if (!entry.hasExpiringFields() || hash.firstExpiry() == Long.MAX_VALUE) {
            return packs && entry.encoding() == Encoding.LISTPACK ? Layout.HASH_LISTPACK : Layout.HASH;
        }
        if (version < Version.EXPIRING_FIELDS) {
            throw new IOException("hash '" + entry.key() + "' has fields that expire, which RDB version " + version
                    + " cannot hold; that takes version " + Version.EXPIRING_FIELDS);
        }
        return Layout.HASH_EXPIRING;
    }

    private void startList(ListValue list, Layout layout) {
        out.number(layout == Layout.LIST ? list.size() : list.nodeCount());
        if (layout == Layout.LIST) {
            steps = list.visitNodes(new Elements())::getAsBoolean;
        } else if (list.entry().isLarge()) {
            steps = list.visitNodes(new Nodes())::getAsBoolean;
        } else {
            writeNode(Layout.PACKED_NODE, list.entry().payload().view(payload));
        }
    }

    private void writeNode(int kind, Slice bytes) {
        out.number(kind);
        out.string(bytes);
    }

    private Steps set(SetValue set) {
        Scan scan = new Scan(set);
        Consumer<Slice> visitor = member -> {
            out.string(member);
            scan.unwritten--;
        };
        return () -> scan.advanceTo(set.scan(scan.cursor, visitor));
    }

    /** The highest comes first, so that a reader adds each member at the head of its skiplist. */
    private Steps sortedSet(SortedSetValue set) {
        out.number(set.size());
        ScoreCursor cursor = set.walk(0, set.size(), true);
        return () -> {
            boolean found = cursor.next();
            if (found) {
                out.string(cursor.member());
                out.fixed(Double.doubleToRawLongBits(cursor.score()));
            }
            return found;
        };
    }

    private Steps hash(HashValue hash, Layout layout) {
        long earliest = hash.firstExpiry();
        if (layout == Layout.HASH_EXPIRING) {
            out.fixed(earliest);
        }
        Scan scan = new Scan(hash);
        BiConsumer<Slice, Slice> visitor = (field, value) -> {
            if (layout == Layout.HASH_EXPIRING) {
                long time = hash.expiresAt(field);
                out.number(time == Entry.NO_EXPIRY ? 0 : time - earliest + 1);
            }
            out.string(field);
            out.string(value);
            scan.unwritten--;
        };
        return () -> scan.advanceTo(hash.scan(scan.cursor, visitor));
    }

    /** Writes the size of a table, and holds a scan to it. One that is left alone shows each member just once. */
    private final class Scan {
        long cursor;
        long unwritten;

        Scan(MemberValue value) {
            unwritten = value.size();
            out.number(unwritten);
        }

        boolean advanceTo(long next) throws IOException {
            cursor = next;
            if (cursor == 0 && unwritten != 0) {
                throw new IOException("a value changed while it was being written");
            }
            return cursor != 0;
        }
    }

    private final class Nodes implements ListValue.NodeVisitor {
        @Override
        public void listpack(Slice bytes) {
            writeNode(Layout.PACKED_NODE, bytes);
        }

        @Override
        public void plain(Slice element) {
            writeNode(Layout.PLAIN_NODE, element);
        }
    }

    private final class Elements implements ListValue.NodeVisitor {
        private final BorrowedBytes node = new BorrowedBytes();
        private final Listpack elements = new Listpack().wrap(node);
        private final Slice view = new Slice();

        @Override
        public void listpack(Slice bytes) {
            node.wrap(bytes);
            for (int at = elements.first(); at != Listpack.NONE; at = elements.next(at)) {
                out.string(elements.get(at, view));
            }
        }

        @Override
        public void plain(Slice element) {
            out.string(element);
        }
    }
}
