package io.aeredis.ds.stream;

import io.aeredis.ds.Reclaimer;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/** Consumers that share out a stream's entries: how far they have read, and what they have yet to acknowledge. */
public final class ConsumerGroup {
    /** In place of a count of entries that deletions or a jump have made unknowable. */
    public static final long UNKNOWN = -1;

    private static final int DELIVERED_AT = 0;
    private static final int DELIVERY_COUNT = 1;
    private static final int OWNER = 2;
    private static final int ATTRIBUTE_COUNT = 3;
    private static final int NO_OWNER = -1;

    private final PageStore pages;
    private final Slice name;
    private final SortedIds pending;
    private final NavigableMap<Slice, StreamConsumer> consumers = new TreeMap<>();
    private final List<StreamConsumer> byNumber = new ArrayList<>();
    private final List<Integer> freeNumbers = new ArrayList<>();
    private StreamId lastDeliveredId = StreamId.MIN;
    private long entriesRead = UNKNOWN;

    ConsumerGroup(PageStore pages, Slice name) {
        this.pages = pages;
        this.name = name.copy();
        this.pending = new SortedIds(pages, ATTRIBUTE_COUNT);
    }

    public Slice name() {
        return name;
    }

    public StreamId lastDeliveredId() {
        return lastDeliveredId;
    }

    /** Returns how many entries were ever added up to the last delivered one, or {@link #UNKNOWN}. */
    public long entriesRead() {
        return entriesRead;
    }

    public void moveTo(StreamId lastDelivered, long read) {
        lastDeliveredId = lastDelivered;
        entriesRead = read;
    }

    /** Returns the consumers in the order of their names. */
    public Collection<StreamConsumer> consumers() {
        return Collections.unmodifiableCollection(consumers.values());
    }

    /** Returns null if there is no such consumer. */
    public StreamConsumer consumer(Slice consumerName) {
        return consumers.get(consumerName);
    }

    /** Adds a consumer under a name that is not taken. */
    public StreamConsumer addConsumer(Slice consumerName, long now) {
        int number = freeNumbers.isEmpty() ? byNumber.size() : freeNumbers.remove(freeNumbers.size() - 1);
        StreamConsumer consumer = new StreamConsumer(pages, consumerName, number, now);
        enrol(consumer);
        return consumer;
    }

    /** Removes a consumer and forgets what it had pending. */
    public void removeConsumer(StreamConsumer consumer) {
        SortedIds owned = consumer.pendingIds();
        for (StreamId id = owned.first(); id != null; id = owned.higher(id)) {
            pending.remove(id);
        }
        Reclaimer.releaseNow(owned.runs);
        consumers.remove(consumer.name());
        byNumber.set(consumer.number, null);
        freeNumbers.add(consumer.number);
    }

    public SortedIds pendingIds() {
        return pending;
    }

    /** Returns null if the id is not pending. */
    public PendingEntry pending(StreamId id) {
        return pending.find(id)
                ? new PendingEntry(id, owner(), pending.attribute(DELIVERED_AT), pending.attribute(DELIVERY_COUNT))
                : null;
    }

    /** Records a delivery, taking the entry from whichever consumer had it. */
    public void putPending(PendingEntry entry) {
        StreamConsumer previous = pending.add(entry.id()) ? null : owner();
        pending.setAttribute(DELIVERED_AT, entry.deliveredAt());
        pending.setAttribute(DELIVERY_COUNT, entry.deliveryCount());
        pending.setAttribute(OWNER, entry.owner().number);
        if (entry.owner().pendingIds().add(entry.id()) && previous != null) {
            previous.pendingIds().remove(entry.id());
        }
    }

    /**
     * Records a delivery whose consumer is not known yet, as files have it, and returns true if the id is new. The
     * group can only be dropped until each such id has been {@linkplain #assignOwner given an owner}.
     */
    public boolean addUnowned(StreamId id, long deliveredAt, long deliveryCount) {
        boolean added = pending.add(id);
        if (added) {
            pending.setAttribute(DELIVERED_AT, deliveredAt);
            pending.setAttribute(DELIVERY_COUNT, deliveryCount);
            pending.setAttribute(OWNER, NO_OWNER);
        }
        return added;
    }

    /** Returns false unless the id is pending and had no owner. */
    public boolean assignOwner(StreamId id, StreamConsumer owner) {
        if (!pending.find(id) || pending.attribute(OWNER) != NO_OWNER) {
            return false;
        }
        pending.setAttribute(OWNER, owner.number);
        return owner.pendingIds().add(id);
    }

    /** Returns true if the id was pending. */
    public boolean acknowledge(StreamId id) {
        return pending.find(id) && owner().pendingIds().remove(id) && pending.remove(id);
    }

    /** Tells whether the group has yet to read the id, or to acknowledge it. */
    public boolean awaits(StreamId id) {
        return id.isAfter(lastDeliveredId) || pending.find(id);
    }

    ConsumerGroup copy() {
        ConsumerGroup copy = new ConsumerGroup(pages, name);
        copy.moveTo(lastDeliveredId, entriesRead);
        copy.pending.copyFrom(pending);
        copy.freeNumbers.addAll(freeNumbers);
        copy.byNumber.addAll(Collections.nCopies(byNumber.size(), null));
        consumers.values().forEach(consumer -> copy.enrol(consumer.copy(pages)));
        return copy;
    }

    long memoryBytes() {
        return pending.runs.memoryBytes()
                + consumers.values().stream()
                        .mapToLong(consumer -> consumer.pendingIds().runs.memoryBytes())
                        .sum();
    }

    /** Hands over all that holds memory in the store. The group is of no use afterwards. */
    void dismantle(Consumer<BlockIndex> taker) {
        taker.accept(pending.runs);
        consumers.values().forEach(consumer -> taker.accept(consumer.pendingIds().runs));
    }

    private void enrol(StreamConsumer consumer) {
        consumers.put(consumer.name(), consumer);
        if (consumer.number == byNumber.size()) {
            byNumber.add(consumer);
        } else {
            byNumber.set(consumer.number, consumer);
        }
    }

    /** Returns the owner of the pending record that was just found. */
    private StreamConsumer owner() {
        return byNumber.get((int) pending.attribute(OWNER));
    }
}
