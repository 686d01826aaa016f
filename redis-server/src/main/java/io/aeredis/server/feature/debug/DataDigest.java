package io.aeredis.server.feature.debug;

import io.aeredis.ds.Entry;
import io.aeredis.ds.MemberValue;
import io.aeredis.ds.ModuleValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.SortedIds;
import io.aeredis.ds.stream.StreamCursor;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import java.util.HexFormat;
import java.util.List;

/**
 * Digests of data as commands see it: the same whatever the encoding, and whatever the order of keys, members and
 * fields. When a key was last used or a consumer last seen is left out, since a replay does not reproduce that.
 */
final class DataDigest {
    private final Digest whole = new Digest();
    private final Digest member = new Digest();

    /** Returns 40 hex digits, all zeros if there is no key. */
    String ofAll(List<Database> databases) {
        byte[] sum = new byte[Digest.BYTES];
        for (Database database : databases) {
            database.table().forEach(entry -> {
                whole.add(database.index()).add(entry.key());
                addValue(entry);
                whole.mergeInto(sum);
            });
        }
        return HexFormat.of().formatHex(sum);
    }

    /** Returns 40 hex digits for a value and its expiry, passed or not; all zeros if there is no such key. */
    String ofValue(Keyspace keyspace, Database database, Slice key) {
        byte[] sum = new byte[Digest.BYTES];
        Entry entry = new Entry(keyspace.storage());
        if (database.table().find(key, entry)) {
            addValue(entry);
            whole.mergeInto(sum);
        }
        return HexFormat.of().formatHex(sum);
    }

    private void addValue(Entry entry) {
        whole.add(Slice.of(entry.type().name())).add(entry.expiresAt());
        Value value = entry.value();
        if (value instanceof StringValue string) {
            whole.add(string.bytes());
        } else if (value instanceof ListValue list) {
            list.forEach(End.LEFT, 0, list.size(), whole::add);
        } else if (value instanceof MemberValue members) {
            addMembers(members);
        } else if (value instanceof StreamValue stream) {
            addStream(stream);
        } else if (value instanceof ModuleValue ofModule) {
            whole.add(ofModule.bytes().view(new Slice()));
        } else {
            throw ReplyError.of(
                    "There is no digest for a value of type " + entry.type().name());
        }
    }

    private void addMembers(MemberValue value) {
        byte[] sum = new byte[Digest.BYTES];
        if (value instanceof HashValue hash) {
            boolean mayExpire = hash.entry().hasExpiringFields();
            hash.forEach((field, content) -> member.add(field)
                    .add(content)
                    .add(mayExpire ? hash.expiresAt(field.copy()) : Entry.NO_EXPIRY)
                    .mergeInto(sum));
        } else if (value instanceof SortedSetValue set) {
            // Adding zero drops the sign of a negative zero, which not every encoding keeps.
            set.forEach((name, score) ->
                    member.add(name).add(Double.doubleToLongBits(score + 0.0)).mergeInto(sum));
        } else {
            value.forEachMember(name -> member.add(name).mergeInto(sum));
        }
        whole.add(Slice.of(sum));
    }

    private void addStream(StreamValue stream) {
        whole.add(stream.length())
                .add(stream.lastId())
                .add(stream.entriesAdded())
                .add(stream.maxDeletedId());
        for (StreamCursor cursor = stream.range(StreamId.MIN, StreamId.MAX); cursor.next(); ) {
            whole.add(cursor.id()).add(cursor.fieldCount());
            cursor.forEachWord(whole::add);
        }
        for (ConsumerGroup group : stream.groups()) {
            whole.add(group.name()).add(group.lastDeliveredId()).add(group.entriesRead());
            whole.add(group.consumers().size());
            group.consumers().forEach(consumer -> whole.add(consumer.name()));
            SortedIds ids = group.pendingIds();
            whole.add(ids.size());
            for (StreamId id = ids.ceiling(StreamId.MIN); id != null; id = ids.higher(id)) {
                PendingEntry pending = group.pending(id);
                whole.add(id)
                        .add(pending.owner().name())
                        .add(pending.deliveredAt())
                        .add(pending.deliveryCount());
            }
        }
    }
}
