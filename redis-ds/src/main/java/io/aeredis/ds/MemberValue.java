package io.aeredis.ds;

import io.aeredis.ds.bytes.Slice;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A collection of distinct names: the members of a set or sorted set, or the fields of a hash. */
public abstract class MemberValue extends Value {
    /** When more than one member in this many is wanted, one pass over all beats drawing at random. */
    private static final int DENSE_SAMPLE = 4;

    protected MemberValue(Entry entry) {
        super(entry);
    }

    /** Returns the size of a value, or 0 for the null of a missing key. */
    public static long sizeOf(MemberValue value) {
        return value == null ? 0 : value.size();
    }

    public abstract long size();

    /** Visits each member, as a view that is good for that visit. The visitor may read the value but not change it. */
    public abstract void forEachMember(Consumer<Slice> visitor);

    /** Returns a member chosen at random, good until the value is next used. The value must not be empty. */
    public abstract Slice randomMember();

    @Override
    public final boolean shouldVanish() {
        return size() == 0;
    }

    /** Visits {@code count} distinct members chosen at random, or all if there are no more. */
    public final void sample(long count, Consumer<Slice> visitor) {
        if (entry.isLarge() && count < size() / DENSE_SAMPLE) {
            Set<Slice> chosen = new HashSet<>();
            while (chosen.size() < count) {
                Slice member = randomMember().copy();
                if (chosen.add(member)) {
                    visitor.accept(member);
                }
            }
            return;
        }
        RandomGenerator random = entry.storage().random();
        long[] wantedAndUnseen = {count, size()};
        forEachMember(member -> {
            if (random.nextLong(wantedAndUnseen[1]--) < wantedAndUnseen[0]) {
                wantedAndUnseen[0]--;
                visitor.accept(member);
            }
        });
    }
}
