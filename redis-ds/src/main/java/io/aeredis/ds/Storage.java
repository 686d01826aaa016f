package io.aeredis.ds;

import io.aeredis.ds.bytes.SipHash;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.dict.Dict;
import io.aeredis.ds.store.PageStore;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** What all the data of one server shares: the pages, the hash key, the value types and the encoding thresholds. */
public final class Storage {
    private static final int MAX_TYPES = 128;

    final LargeValueTable largeValues = new LargeValueTable();
    private final PageStore pages = new PageStore();
    private final Reclaimer reclaimer = new Reclaimer();
    private final long[] limits = new long[Limit.values().length];
    private final List<ValueType> types = new ArrayList<>();
    private final List<Class<? extends Value>> viewClasses = new ArrayList<>();
    /** The value of a record's mark that means "saved". */
    int savedMark;

    private final SipHash hasher;
    private final RandomGenerator random;

    /** Creates an empty storage. The entropy keys the hash, so in a server it must be unpredictable. */
    public Storage(Iterable<? extends ValueType> valueTypes, RandomGenerator entropy) {
        hasher = new SipHash(entropy.nextLong(), entropy.nextLong());
        random = new SplittableRandom(entropy.nextLong());
        for (Limit limit : Limit.values()) {
            limits[limit.ordinal()] = limit.defaultValue();
        }
        for (ValueType type : valueTypes) {
            if (types.stream().anyMatch(known -> known.name().equals(type.name()))) {
                throw new IllegalArgumentException("Two value types are named '" + type.name() + "'");
            }
            if (types.size() == MAX_TYPES) {
                throw new IllegalArgumentException("There is room for only " + MAX_TYPES + " value types");
            }
            types.add(type);
            viewClasses.add(type.viewClass());
        }
    }

    public PageStore pages() {
        return pages;
    }

    public long hash(Slice name) {
        return hasher.hash(name);
    }

    public boolean hasLargeValues() {
        return !largeValues.isEmpty();
    }

    public Dict newDict(Dict.Keys keys) {
        return new Dict(pages, hasher, keys);
    }

    /** Returns a fast generator for sampling; it is not fit for secrets. */
    public RandomGenerator random() {
        return random;
    }

    public Reclaimer reclaimer() {
        return reclaimer;
    }

    /** Makes every key count as unsaved, in constant time. All must have been saved before. */
    public void markAllUnsaved() {
        savedMark ^= 1;
    }

    public long limit(Limit limit) {
        return limits[limit.ordinal()];
    }

    public void setLimit(Limit limit, long value) {
        limits[limit.ordinal()] = value;
    }

    /** Returns the bytes that keys, values and their tables take. */
    public long usedBytes() {
        return pages.usedBytes();
    }

    /** Returns the bytes held for them, free space included. */
    public long reservedBytes() {
        return pages.reservedBytes();
    }

    int typeCount() {
        return types.size();
    }

    ValueType type(int id) {
        return types.get(id);
    }

    int typeId(Class<? extends Value> viewClass) {
        int id = viewClasses.indexOf(viewClass);
        if (id < 0) {
            List<String> names = types.stream().map(ValueType::name).toList();
            throw new IllegalArgumentException(
                    "No value type provides " + viewClass.getName() + "; there are " + names);
        }
        return id;
    }
}
