package io.aeredis.ds.stream;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Reclaimer;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.store.Block;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.OptionalLong;

/** A stream. Unlike other collections it stays when it is empty, since its last id and its groups must not be lost. */
public final class StreamValue extends Value {
    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "stream";
        }

        @Override
        public Class<StreamValue> viewClass() {
            return StreamValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new StreamValue(entry);
        }
    }

    /** The most that the fields and values of one entry may add up to. */
    public static final int MAX_ENTRY_BYTES = Listpack.MAX_BYTES;

    private final StreamCursor cursor = new StreamCursor();
    private final StreamNode node = new StreamNode();
    private final Sds draftBytes = new Sds();
    private final Listpack draft = new Listpack();

    private StreamValue(Entry entry) {
        super(entry);
    }

    public long length() {
        return data().length;
    }

    public int nodeCount() {
        return data().nodes.size();
    }

    /** Returns how many entries were ever added. */
    public long entriesAdded() {
        return data().entriesAdded;
    }

    /** Returns the id of the first entry, or the least id if there is none. */
    public StreamId firstId() {
        return data().firstId;
    }

    /** Returns the id that new entries must exceed. Its own entry may be gone. */
    public StreamId lastId() {
        return data().lastId;
    }

    /** Returns the greatest id that was deleted other than by trimming, or the least id if there is none. */
    public StreamId maxDeletedId() {
        return data().maxDeletedId;
    }

    /** Returns the id of the last entry, or the least id if there is none. */
    public StreamId topId() {
        StreamCursor newest = reverseRange(StreamId.MIN, StreamId.MAX);
        return newest.next() ? newest.id() : StreamId.MIN;
    }

    /** Overrides what the stream remembers of its past. The last id must not be below {@link #topId}. */
    public void setHistory(StreamId lastId, long entriesAdded, StreamId maxDeletedId) {
        StreamData data = data();
        data.lastId = lastId;
        data.entriesAdded = entriesAdded;
        data.maxDeletedId = maxDeletedId;
    }

    /** Starts a walk between two ids, both included. There is one cursor, so this ends any earlier walk. */
    public StreamCursor range(StreamId low, StreamId high) {
        return cursor.start(data().nodes, low, high, false);
    }

    /** Like {@link #range}, from the highest id down. */
    public StreamCursor reverseRange(StreamId low, StreamId high) {
        return cursor.start(data().nodes, low, high, true);
    }

    /** Returns the cursor on the entry with this id, or null. */
    public StreamCursor find(StreamId id) {
        return range(id, id).next() ? cursor : null;
    }

    /** Adds an entry, whose id must be after {@link #lastId}. */
    public void append(StreamId id, EntryWords words) {
        StreamData data = data();
        Map.Entry<StreamId, Block> tail = data.nodes.last();
        draft.initialize(draftBytes);
        if (tail != null && hasRoom(node.wrap(tail.getKey(), tail.getValue()), words)) {
            int oldCapacity = node.block().capacity();
            node.append(id, words, draft);
            data.nodes.resized(node.block(), oldCapacity);
        } else {
            StreamNode.encodeNode(draft, words);
            Block block = new Block(entry.storage().pages(), draftBytes.length());
            block.set(draftBytes.view());
            data.nodes.add(id, block);
        }
        draftBytes.clear();
        data.entriesAdded++;
        data.lastId = id;
        if (++data.length == 1) {
            data.firstId = id;
        }
    }

    /** Returns true if there was such an entry. */
    public boolean delete(StreamId id) {
        if (find(id) == null) {
            return false;
        }
        StreamData data = data();
        if (cursor.node.liveCount() == 1) {
            dropNode(cursor.node);
        } else {
            cursor.node.markDeleted();
            countDeleted(cursor.node, 1);
        }
        if (id.isAfter(data.maxDeletedId)) {
            data.maxDeletedId = id;
        }
        if (id.equals(data.firstId)) {
            findFirstId();
        }
        return true;
    }

    /** Returns the number of entries removed. */
    public long trim(Trim trim) {
        StreamData data = data();
        long oldLength = data.length;
        while (data.nodes.size() > 0) {
            Map.Entry<StreamId, Block> head = data.nodes.first();
            node.wrap(head.getKey(), head.getValue());
            if (oldLength - data.length + node.liveCount() > trim.limit()) {
                break;
            }
            if (!coversNode(trim)) {
                if (!trim.wholeNodes() && trimInsideNode(trim)) {
                    return oldLength - data.length;
                }
                break;
            }
            dropNode(node);
        }
        if (data.length < oldLength) {
            findFirstId();
        }
        return oldLength - data.length;
    }

    /** Returns the groups in the order of their names. */
    public Collection<ConsumerGroup> groups() {
        return Collections.unmodifiableCollection(data().groups.values());
    }

    /** Returns null if there is no such group. */
    public ConsumerGroup group(Slice name) {
        return data().groups.get(name);
    }

    /** Adds a group under a name that is not taken. */
    public ConsumerGroup addGroup(Slice name) {
        ConsumerGroup group = new ConsumerGroup(entry.storage().pages(), name);
        data().groups.put(group.name(), group);
        return group;
    }

    public void removeGroup(ConsumerGroup group) {
        data().groups.remove(group.name());
        group.dismantle(Reclaimer::releaseNow);
    }

    /** Moves a group on to the entry that follows its last delivered one. */
    public void advance(ConsumerGroup group, StreamId id) {
        long read = group.entriesRead();
        group.moveTo(id, read == ConsumerGroup.UNKNOWN || hasGapFrom(id) ? entriesAddedUpTo(id) : read + 1);
    }

    /** Returns how many entries the group has yet to read, if the counters can tell. */
    public OptionalLong lag(ConsumerGroup group) {
        long read = group.entriesRead();
        if (read == ConsumerGroup.UNKNOWN || entriesAdded() == 0 || hasGapFrom(group.lastDeliveredId())) {
            read = entriesAddedUpTo(group.lastDeliveredId());
        }
        return read == ConsumerGroup.UNKNOWN ? OptionalLong.empty() : OptionalLong.of(entriesAdded() - read);
    }

    @Override
    public boolean shouldVanish() {
        return false;
    }

    @Override
    protected void initialize() {
        entry.setLarge(Encoding.STREAM, new StreamData());
    }

    private boolean hasRoom(StreamNode tail, EntryWords words) {
        long maxBytes = entry.storage().limit(Limit.STREAM_NODE_MAX_BYTES);
        long maxEntries = entry.storage().limit(Limit.STREAM_NODE_MAX_ENTRIES);
        long bytes = tail.block().length() + words.totalLength();
        return bytes < Listpack.MAX_BYTES
                && (maxBytes == 0 || bytes < maxBytes)
                && (maxEntries == 0 || tail.liveCount() + tail.deletedCount() < maxEntries);
    }

    private boolean coversNode(Trim trim) {
        long excess = length() - trim.maxLength();
        return (excess > 0 && excess >= node.liveCount())
                || (trim.minId().isAfter(node.master()) && node.moveToLast() && node.isBefore(trim.minId()));
    }

    /** Returns true if an entry of the node is left, whose id is then recorded as the first. */
    private boolean trimInsideNode(Trim trim) {
        long excess = length() - trim.maxLength();
        long marked = 0;
        boolean onEntry = node.moveToFirst();
        while (onEntry && (node.isDeleted() || marked < excess || node.isBefore(trim.minId()))) {
            if (!node.isDeleted()) {
                node.markDeleted();
                marked++;
            }
            onEntry = node.moveToNext();
        }
        if (onEntry) {
            data().firstId = node.id();
        }
        countDeleted(node, marked);
        return onEntry;
    }

    private void countDeleted(StreamNode changed, long count) {
        int oldCapacity = changed.block().capacity();
        changed.adjustCounts(-count, count);
        data().nodes.resized(changed.block(), oldCapacity);
        data().length -= count;
    }

    private void dropNode(StreamNode dropped) {
        data().length -= dropped.liveCount();
        data().nodes.take(dropped.master()).free();
    }

    private void findFirstId() {
        data().firstId = range(StreamId.MIN, StreamId.MAX).next() ? cursor.id() : StreamId.MIN;
    }

    /** Tells whether an entry at or after the id may have been deleted from between the others. */
    private boolean hasGapFrom(StreamId id) {
        return length() > 0
                && !maxDeletedId().equals(StreamId.MIN)
                && !firstId().isAfter(maxDeletedId())
                && !id.isAfter(maxDeletedId());
    }

    /** Returns {@link ConsumerGroup#UNKNOWN} except at the end, and at the start if there is no gap after it. */
    public long entriesAddedUpTo(StreamId id) {
        if (entriesAdded() == 0 || id.equals(lastId()) || (length() == 0 && lastId().isAfter(id))) {
            return entriesAdded();
        }
        if (id.isAfter(firstId()) || hasGapFrom(StreamId.MIN)) {
            return ConsumerGroup.UNKNOWN;
        }
        return entriesAdded() - length() + (id.equals(firstId()) ? 1 : 0);
    }

    private StreamData data() {
        return (StreamData) entry.large();
    }
}
