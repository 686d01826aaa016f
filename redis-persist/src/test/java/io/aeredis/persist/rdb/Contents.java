package io.aeredis.persist.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.SortedIds;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamCursor;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.ds.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Spells out values through their ordinary methods, so that equal values give equal text. */
final class Contents {
    private Contents() {}

    static String of(Entry entry) {
        return of(entry, Version.EXPIRING_FIELDS);
    }

    /** Leaves out what a version does not record. */
    static String of(Entry entry, int version) {
        Value value = entry.value();
        List<String> parts = new ArrayList<>();
        if (value instanceof StringValue string) {
            parts.add(string.bytes().toString());
        } else if (value instanceof ListValue list) {
            list.forEach(End.LEFT, 0, list.size(), element -> parts.add(element.toString()));
        } else if (value instanceof SetValue set) {
            set.forEachMember(member -> parts.add(member.toString()));
            Collections.sort(parts);
        } else if (value instanceof SortedSetValue set) {
            set.forEach((member, score) -> parts.add(member + "=" + score));
        } else if (value instanceof HashValue hash) {
            hash.forEach((field, content) -> parts.add(field + "=" + content + expiry(hash.expiresAt(field))));
            Collections.sort(parts);
            assertTrue(entry.hasExpiringFields() || hash.firstExpiry() == Long.MAX_VALUE);
        } else {
            describe((StreamValue) value, version, parts);
        }
        return entry.type().name() + parts + expiry(entry.expiresAt());
    }

    private static String expiry(long time) {
        return time == Entry.NO_EXPIRY ? "" : "@" + time;
    }

    private static void describe(StreamValue stream, int version, List<String> parts) {
        for (StreamCursor cursor = stream.range(StreamId.MIN, StreamId.MAX); cursor.next(); ) {
            StringBuilder entry = new StringBuilder(cursor.id().toString());
            cursor.forEachWord(word -> entry.append(' ').append(word));
            parts.add(entry.toString());
        }
        assertEquals(stream.length(), parts.size());
        boolean counters = version >= Version.LISTPACKS;
        parts.add("from " + stream.firstId() + " to " + stream.lastId()
                + (counters ? " added " + stream.entriesAdded() + " deleted " + stream.maxDeletedId() : ""));
        for (ConsumerGroup group : stream.groups()) {
            parts.add(
                    group.name() + " at " + group.lastDeliveredId() + (counters ? " read " + group.entriesRead() : ""));
            for (StreamId id : ids(group.pendingIds())) {
                PendingEntry pending = group.pending(id);
                parts.add(id + " to " + pending.owner().name() + "@" + pending.deliveredAt() + " x"
                        + pending.deliveryCount());
            }
            for (StreamConsumer consumer : group.consumers()) {
                parts.add(consumer.name() + " " + ids(consumer.pendingIds()) + " seen " + consumer.seenAt()
                        + (version >= Version.PACKED_SETS ? " active " + consumer.activeAt() : ""));
            }
        }
    }

    private static List<StreamId> ids(SortedIds ids) {
        return Stream.iterate(ids.first(), Objects::nonNull, ids::higher).toList();
    }
}
