package io.aeredis.ds.hash;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/**
 * A small hash: a listpack of field and value in turn. Once any field has had an expiry, the encoding is LISTPACKEX and
 * a time follows each value, 0 for none.
 */
final class PackedFields implements Fields {
    private static final long NO_TIME = 0;

    private final Entry entry;
    private final Listpack listpack;
    private final Slice found = new Slice();

    PackedFields(Entry entry) {
        this.entry = entry;
        this.listpack = new Listpack().wrap(entry.payload());
    }

    void initialize() {
        listpack.initialize(entry.payload());
        entry.setEncoding(Encoding.LISTPACK);
    }

    @Override
    public long size() {
        return listpack.size() / stride();
    }

    @Override
    public Slice get(Slice field) {
        int at = find(field);
        return at == Listpack.NONE ? null : listpack.get(listpack.next(at), found);
    }

    @Override
    public boolean put(Slice field, Slice value, boolean keepsExpiry) {
        int at = find(field);
        if (at != Listpack.NONE) {
            listpack.replace(listpack.next(at), value);
            if (hasTimes() && !keepsExpiry) {
                listpack.replace(timeOf(at), NO_TIME);
            }
            return false;
        }
        listpack.append(field);
        listpack.append(value);
        if (hasTimes()) {
            listpack.append(NO_TIME);
        }
        return true;
    }

    @Override
    public boolean remove(Slice field) {
        int at = find(field);
        if (at != Listpack.NONE) {
            listpack.delete(at, stride());
        }
        return at != Listpack.NONE;
    }

    @Override
    public long expiresAt(Slice field) {
        int at = hasTimes() ? find(field) : Listpack.NONE;
        long time = at == Listpack.NONE ? NO_TIME : listpack.integer(timeOf(at));
        return time == NO_TIME ? Entry.NO_EXPIRY : time;
    }

    @Override
    public void setExpiresAt(Slice field, long epochMillis) {
        if (!hasTimes()) {
            Sds widened = new Sds();
            Listpack triplets = new Listpack().initialize(widened);
            forEach((name, value) -> {
                triplets.append(name);
                triplets.append(value);
                triplets.append(NO_TIME);
            });
            entry.setPacked(Encoding.LISTPACKEX, widened.view());
        }
        listpack.replace(timeOf(find(field)), epochMillis == Entry.NO_EXPIRY ? NO_TIME : epochMillis);
    }

    @Override
    public int removeExpired(long now, int maxCount, Consumer<Slice> onRemoval) {
        int removed = 0;
        int at = hasTimes() ? listpack.first() : Listpack.NONE;
        while (at != Listpack.NONE && removed < maxCount) {
            long time = listpack.integer(timeOf(at));
            if (time != NO_TIME && time < now) {
                onRemoval.accept(listpack.get(at, found));
                at = listpack.delete(at, stride());
                removed++;
            } else {
                at = nextField(at);
            }
        }
        return removed;
    }

    @Override
    public long firstExpiry() {
        long first = Long.MAX_VALUE;
        for (int at = listpack.first(); hasTimes() && at != Listpack.NONE; at = nextField(at)) {
            long time = listpack.integer(timeOf(at));
            first = time == NO_TIME ? first : Math.min(first, time);
        }
        return first;
    }

    @Override
    public Slice randomField(RandomGenerator random) {
        return listpack.get(listpack.seek(random.nextLong(size()) * stride()), found);
    }

    @Override
    public void forEach(BiConsumer<Slice, Slice> visitor) {
        Slice field = new Slice();
        Slice value = new Slice();
        for (int at = listpack.first(); at != Listpack.NONE; at = nextField(at)) {
            visitor.accept(listpack.get(at, field), listpack.get(listpack.next(at), value));
        }
    }

    @Override
    public long scan(long cursor, BiConsumer<Slice, Slice> visitor) {
        forEach(visitor);
        return 0;
    }

    private int find(Slice field) {
        return listpack.find(listpack.first(), field, stride());
    }

    private int timeOf(int fieldAt) {
        return listpack.next(listpack.next(fieldAt));
    }

    private int nextField(int at) {
        return listpack.next(hasTimes() ? timeOf(at) : listpack.next(at));
    }

    private boolean hasTimes() {
        return entry.encoding() == Encoding.LISTPACKEX;
    }

    private int stride() {
        return hasTimes() ? 3 : 2;
    }
}
