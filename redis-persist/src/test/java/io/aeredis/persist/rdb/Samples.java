package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.EntryWords;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamCursor;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.ds.zset.SortedSetValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** Makes random values of every type and encoding. */
final class Samples {
    static final List<Class<? extends Value>> TYPES = List.of(
            StringValue.class,
            ListValue.class,
            SetValue.class,
            HashValue.class,
            SortedSetValue.class,
            StreamValue.class);

    private static final double[] SCORES = {
        0, 1, -1.5, 1e300, Double.MIN_VALUE, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
    };

    private final Random random;
    private final Storage storage;
    private final boolean expiringFields;
    private boolean integersOnly;
    private int longestWord;

    Samples(Random random, Storage storage, boolean expiringFields) {
        this.random = random;
        this.storage = storage;
        this.expiringFields = expiringFields;
    }

    /** Returns a draft with about so many elements, a few of which are as long as allowed. */
    Entry draft(Slice key, Class<? extends Value> type, int size, int longest) {
        integersOnly = random.nextInt(4) == 0;
        longestWord = longest;
        Entry entry = new Entry(storage);
        Value value = entry.draft(key, type, Entry.NO_EXPIRY);
        boolean expires = expiringFields && random.nextBoolean();
        for (int i = 0; i < size; i++) {
            add(value, expires);
        }
        if (value instanceof StreamValue stream) {
            use(stream);
        }
        return entry;
    }

    static EntryWords words(Slice... fieldsAndValues) {
        return new EntryWords() {
            @Override
            public int fieldCount() {
                return fieldsAndValues.length / 2;
            }

            @Override
            public Slice field(int index) {
                return fieldsAndValues[2 * index];
            }

            @Override
            public Slice value(int index) {
                return fieldsAndValues[2 * index + 1];
            }
        };
    }

    private void add(Value value, boolean expires) {
        if (value instanceof StringValue string) {
            string.set(word());
        } else if (value instanceof ListValue list) {
            list.push(random.nextBoolean() ? End.LEFT : End.RIGHT, word());
        } else if (value instanceof SetValue set) {
            set.add(word());
        } else if (value instanceof SortedSetValue set) {
            set.put(word(), random.nextInt(4) == 0 ? random.nextDouble() : SCORES[random.nextInt(SCORES.length)]);
        } else if (value instanceof HashValue hash) {
            Slice field = word();
            hash.put(field, word(), false);
            if (expires && random.nextBoolean()) {
                hash.setExpiresAt(field, random.nextLong(1, HashValue.MAX_EXPIRY));
            }
        } else if (value instanceof StreamValue stream) {
            StreamId last = stream.lastId();
            StreamId id = random.nextBoolean()
                    ? last.next()
                    : new StreamId(last.millis() + 1 + (random.nextLong() >>> 13), 0);
            Slice field = Slice.of("f");
            stream.append(id, random.nextInt(4) == 0 ? words(word(), word(), field, word()) : words(field, word()));
        }
    }

    private void use(StreamValue stream) {
        List<StreamId> ids = new ArrayList<>();
        for (StreamCursor cursor = stream.range(StreamId.MIN, StreamId.MAX); cursor.next(); ) {
            ids.add(cursor.id());
        }
        for (int groups = random.nextInt(3); groups > 0; groups--) {
            ConsumerGroup group = stream.addGroup(Slice.of(word() + "g" + groups));
            List<StreamConsumer> consumers = List.of(group.addConsumer(word(), 7), group.addConsumer(Slice.of("c"), 8));
            consumers.get(0).setActiveAt(5);
            for (StreamId id : ids.subList(0, random.nextInt(ids.size() + 1))) {
                stream.advance(group, id);
                group.putPending(
                        new PendingEntry(id, consumers.get(random.nextInt(2)), random.nextInt(), random.nextInt(99)));
            }
        }
        ids.stream().filter(id -> random.nextInt(5) == 0).forEach(stream::delete);
    }

    private Slice word() {
        if (integersOnly || random.nextInt(3) == 0) {
            return Slice.of(Long.toString(random.nextLong() >> random.nextInt(64)));
        }
        byte[] bytes = new byte[random.nextInt(1 + (random.nextInt(4) == 0 ? longestWord : 12))];
        random.nextBytes(bytes);
        // Part of it compresses: all, none, the start or the end.
        Arrays.fill(bytes, random.nextInt(2) * bytes.length / 2, random.nextInt(1, 3) * bytes.length / 2, (byte) 'x');
        return Slice.of(bytes);
    }
}
