package io.aeredis.persist.rdb;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Limit;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.pack.BorrowedBytes;
import io.aeredis.ds.pack.Intset;
import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.pack.ListpackCheck;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.zset.SortedSetValue;
import java.io.IOException;

/**
 * Reads sets, sorted sets and hashes. A packed one that the threshold on its number of members allows is checked and
 * kept as it is. Any other is built member by member, which finds duplicates on the way.
 */
final class MemberReader {
    /** Redis has 48 bits for the expiry of a field. */
    private static final long MAX_FIELD_EXPIRY = (1L << 48) - 1;

    private static final long NO_TIME = 0;

    // In place of the length of a score that is spelled.
    private static final int NOT_A_NUMBER = 253;
    private static final int INFINITY = 254;
    private static final int NEGATIVE_INFINITY = 255;

    private final RdbInput in;
    private final Draft draft;
    private final BorrowedBytes intsetBytes = new BorrowedBytes();
    private final Intset intset = new Intset(intsetBytes);
    private final PackedScores scores = new PackedScores();
    private final Slice member = new Slice();
    private final Slice other = new Slice();

    MemberReader(RdbInput in, Draft draft) {
        this.in = in;
        this.draft = draft;
    }

    SetValue set() throws IOException {
        SetValue set = draft.empty(SetValue.class);
        for (long left = in.count(); left > 0; left--) {
            add(set, in.string(), left);
        }
        return set;
    }

    SetValue intset() throws IOException {
        Slice bytes = in.string();
        intsetBytes.wrap(bytes);
        expect(intset.isWellFormed(), "an intset is damaged");
        if (intset.size() <= draft.limit(Limit.SET_MAX_INTSET_ENTRIES)) {
            return draft.packed(SetValue.class, Encoding.INTSET, bytes);
        }
        SetValue set = draft.empty(SetValue.class);
        for (int i = 0; i < intset.size(); i++) {
            add(set, member.wrapDecimal(intset.get(i)), intset.size() - i);
        }
        return set;
    }

    SetValue set(ListpackCheck packed) throws IOException {
        if (staysPacked(packed, 1, Limit.SET_MAX_LISTPACK_ENTRIES)) {
            return draft.packed(SetValue.class, Encoding.LISTPACK, packed.bytes());
        }
        SetValue set = draft.empty(SetValue.class);
        Listpack members = packed.listpack();
        int left = members.size();
        for (int at = members.first(); at != Listpack.NONE; at = members.next(at)) {
            add(set, members.get(at, member), left--);
        }
        return set;
    }

    SortedSetValue sortedSet(Layout layout) throws IOException {
        SortedSetValue set = draft.empty(SortedSetValue.class);
        set.expand();
        for (long left = in.count(); left > 0; left--) {
            Slice name = in.name();
            add(set, name, layout == Layout.ZSET ? Double.longBitsToDouble(in.fixed(Long.BYTES)) : spelledScore());
        }
        set.compact();
        return set;
    }

    SortedSetValue sortedSet(ListpackCheck packed) throws IOException {
        Listpack pairs = packed.listpack();
        if (staysPacked(packed, 2, Limit.ZSET_MAX_LISTPACK_ENTRIES)) {
            scores.checkOrder(pairs);
            return draft.packed(SortedSetValue.class, Encoding.LISTPACK, packed.bytes());
        }
        SortedSetValue set = draft.empty(SortedSetValue.class);
        set.expand();
        for (int at = pairs.first(); at != Listpack.NONE; at = pairs.next(pairs.next(at))) {
            add(set, pairs.get(at, member), scores.after(pairs, at));
        }
        return set;
    }

    /** An expiry comes before its field, and is 0 for none. Since the release it counts from 1 at the earliest one. */
    HashValue hash(Layout layout) throws IOException {
        long origin = layout == Layout.HASH_EXPIRING ? in.fixed(Long.BYTES) - 1 : 0;
        long count = in.count();
        HashValue hash = draft.empty(HashValue.class);
        hash.expect(count);
        for (long i = 0; i < count; i++) {
            long time = layout == Layout.HASH ? NO_TIME : in.number();
            Slice field = in.name();
            add(hash, field, in.string());
            if (time != NO_TIME) {
                hash.setExpiresAt(field, checkExpiry(origin + time));
            }
        }
        return hash;
    }

    HashValue hash(ListpackCheck packed, boolean hasTimes) throws IOException {
        Listpack cells = packed.listpack();
        if (!staysPacked(packed, hasTimes ? 3 : 2, Limit.HASH_MAX_LISTPACK_ENTRIES)) {
            return hashByFields(cells, hasTimes);
        }
        boolean expires = false;
        for (int at = cells.first(); hasTimes && at != Listpack.NONE; at = cells.next(at)) {
            at = cells.next(cells.next(at));
            expires |= time(cells, at) != NO_TIME;
        }
        HashValue hash =
                draft.packed(HashValue.class, hasTimes ? Encoding.LISTPACKEX : Encoding.LISTPACK, packed.bytes());
        hash.entry().setHasExpiringFields(expires);
        return hash;
    }

    /** The number of cells must make whole fields. */
    HashValue hashByFields(Listpack cells, boolean hasTimes) throws IOException {
        HashValue hash = draft.empty(HashValue.class);
        hash.expect(cells.size() / (hasTimes ? 3 : 2));
        for (int at = cells.first(); at != Listpack.NONE; at = cells.next(at)) {
            cells.get(at, member);
            at = cells.next(at);
            add(hash, member, cells.get(at, other));
            at = hasTimes ? cells.next(at) : at;
            if (hasTimes && time(cells, at) != NO_TIME) {
                hash.setExpiresAt(member, cells.integer(at));
            }
        }
        return hash;
    }

    /** Checks that the cells make whole members, and if those are few enough to stay packed, that they differ. */
    private boolean staysPacked(ListpackCheck packed, int cellsEach, Limit maxMembers) throws IOException {
        int cells = packed.listpack().size();
        expect(cells % cellsEach == 0, "a listpack ends in the middle of a member");
        boolean stays =
                cells / cellsEach <= draft.limit(maxMembers) && packed.bytes().length() < Listpack.MAX_BYTES;
        expect(!stays || !packed.hasDuplicates(cellsEach), "a listpack has a duplicate member");
        return stays;
    }

    private double spelledScore() throws IOException {
        int length = in.unsignedByte();
        return switch (length) {
            case NOT_A_NUMBER -> Double.NaN;
            case INFINITY -> Double.POSITIVE_INFINITY;
            case NEGATIVE_INFINITY -> Double.NEGATIVE_INFINITY;
            default -> Doubles.parse(in.raw(length));
        };
    }

    private static void add(SetValue set, Slice name, long left) throws IOException {
        set.expect(left, name);
        expect(set.add(name), "a set has a duplicate member");
    }

    private static void add(SortedSetValue set, Slice name, double score) throws IOException {
        expect(Double.isNaN(set.put(name, PackedScores.checked(score))), "a sorted set has a duplicate member");
    }

    private static void add(HashValue hash, Slice field, Slice value) throws IOException {
        expect(hash.put(field, value, true), "a hash has a duplicate field");
    }

    private static long time(Listpack cells, int at) throws IOException {
        expect(cells.isInteger(at), "the expiry of a field is not a number");
        return checkExpiry(cells.integer(at));
    }

    private static long checkExpiry(long time) throws IOException {
        expect(time >= 0 && time <= MAX_FIELD_EXPIRY, "the expiry of a field is out of range");
        return time;
    }

    private static void expect(boolean condition, String otherwise) throws IOException {
        if (!condition) {
            throw new IOException(otherwise);
        }
    }
}
