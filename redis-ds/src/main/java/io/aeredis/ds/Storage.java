package io.aeredis.ds;

import io.aeredis.ds.bytes.NoRoomError;
import io.aeredis.ds.bytes.SipHash;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.dict.Dict;
import io.aeredis.ds.store.PageStore;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.LongPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/** What all the data of one server shares: the pages, the hash key, the value types and the encoding thresholds. */
public final class Storage {
    private static final int MAX_TYPES = 128;

    /** About what the objects of a large value, and those around one block, take on the heap. */
    private static final int LARGE_VALUE_BYTES = 400;

    private static final int BLOCK_BYTES = 100;

    final LargeValueTable largeValues = new LargeValueTable();
    private final PageStore pages = new PageStore();
    private final Reclaimer reclaimer = new Reclaimer();
    private final long[] limits = new long[Limit.values().length];
    private final List<ValueType> types = new ArrayList<>();
    private final List<Class<? extends Value>> viewClasses = new ArrayList<>();
    /** The value of a record's mark that means "saved". */
    int savedMark;

    /** How often defragmentation has moved something of a key, and how often nothing. */
    long movedKeys;

    long stayedKeys;

    private final SipHash hasher;
    private final RandomGenerator random;
    private boolean freesReplacedLazily;

    /** Creates an empty storage. The entropy keys the hash, so in a server it must be unpredictable. */
    public Storage(Iterable<? extends ValueType> valueTypes, RandomGenerator entropy) {
        hasher = new SipHash(entropy.nextLong(), entropy.nextLong());
        random = new SplittableRandom(entropy.nextLong());
        for (Limit limit : Limit.values()) {
            limits[limit.ordinal()] = limit.defaultValue();
        }
        addTypes(valueTypes);
    }

    /** Adds value types: all of them, or none. */
    public void addTypes(Iterable<? extends ValueType> added) {
        Set<String> names = types.stream().map(ValueType::name).collect(Collectors.toCollection(HashSet::new));
        for (ValueType type : added) {
            if (!names.add(type.name())) {
                throw new IllegalArgumentException("Two value types are named '" + type.name() + "'");
            }
            if (names.size() > MAX_TYPES) {
                throw new IllegalArgumentException("There is room for only " + MAX_TYPES + " value types");
            }
            if (type instanceof ModuleType ofModule) {
                ofModule.checkIdentity();
            }
        }
        for (ValueType type : added) {
            types.add(type);
            viewClasses.add(type.viewClass());
        }
    }

    public Optional<ValueType> typeNamed(String name) {
        return types.stream().filter(type -> type.name().equals(name)).findAny();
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

    /** Returns the size of the pages that hold something, free slots included. */
    public long activeBytes() {
        return pages.activeBytes();
    }

    /** Returns an estimate of the objects that large values have besides their records and blocks. */
    public long objectBytes() {
        return (long) largeValues.size() * LARGE_VALUE_BYTES + pages.blockCount() * BLOCK_BYTES;
    }

    /** Returns how much has ever been left to the collector. */
    public long droppedBytes() {
        return pages.droppedBytes();
    }

    /** Leaves the pages that wait to be used again to the collector. */
    public void dropSpares() {
        pages.dropSpares();
    }

    /** Sets what is asked, before the storage grows, whether the heap can spare that many bytes. */
    public void setRoom(LongPredicate room) {
        pages.setRoom(room);
    }

    /** Fails with a {@link NoRoomError} unless the heap can spare that much. */
    public void requireRoom(long bytes) {
        pages.requireRoom(bytes);
    }

    /** Sets whether adding an element may fail with a {@link NoRoomError}, as it may while only drafts are changed. */
    public void setInterruptible(boolean interruptible) {
        pages.setInterruptible(interruptible);
    }

    /** Tells whether a large value that is overwritten is left to the {@link Reclaimer}. */
    public boolean freesReplacedLazily() {
        return freesReplacedLazily;
    }

    public void setFreesReplacedLazily(boolean lazily) {
        freesReplacedLazily = lazily;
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
