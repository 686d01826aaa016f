package io.aeredis.ds.hash;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;

/** A small hash: a listpack of field and value in turn. */
final class PackedFields implements Fields {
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
        if (at == Listpack.NONE) {
            listpack.append(field);
            listpack.append(value);
        } else {
            listpack.replace(listpack.next(at), value);
        }
        return at == Listpack.NONE;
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

    private int nextField(int at) {
        int next = listpack.next(listpack.next(at));
        return stride() == 2 ? next : listpack.next(next);
    }

    private int stride() {
        return entry.encoding() == Encoding.LISTPACK ? 2 : 3;
    }
}
