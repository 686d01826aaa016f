package io.aeredis.server.feature.zset;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** An input of a union, intersection or difference: a sorted set, a set, whose members all score 1, or null. */
record Source(MemberValue value, double weight) {
    private static final double SET_SCORE = 1;

    static Source read(Call call, int keyIndex) {
        MemberValue value = call.read(keyIndex, MemberValue.class);
        if (value != null && !(value instanceof SortedSetValue || value instanceof SetValue)) {
            throw ReplyError.wrongType();
        }
        return new Source(value, 1);
    }

    long size() {
        return MemberValue.sizeOf(value);
    }

    /** Returns a member's score without the weight, or NaN if it is missing. */
    double score(Slice member) {
        if (value instanceof SetValue set) {
            return set.contains(member) ? SET_SCORE : Double.NaN;
        }
        return SortedSetValue.scoreIn((SortedSetValue) value, member);
    }

    /** Applies the weight. Zero times infinity is taken to be zero. */
    double weigh(double score) {
        return Double.isNaN(score * weight) ? 0 : score * weight;
    }

    /** Visits each member, with its score without the weight. */
    void forEach(ObjDoubleConsumer<Slice> visitor) {
        if (value instanceof SortedSetValue sorted) {
            sorted.forEach(visitor);
        } else if (value != null) {
            value.forEachMember(member -> visitor.accept(member, SET_SCORE));
        }
    }

    /** Visits the members at a SCAN cursor, and returns the next one. */
    long scan(long cursor, Consumer<Slice> visitor) {
        if (value instanceof SortedSetValue sorted) {
            return sorted.scan(cursor, (member, score) -> visitor.accept(member));
        }
        return value instanceof SetValue set ? set.scan(cursor, visitor) : 0;
    }
}
