package io.aeredis.server.feature.zset;

import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;

/** A request of the ZRANGE family: a key, two bounds, and options. */
final class RangeQuery {
    private static final long NO_LIMIT = -1;

    private final Call call;
    private final int keyIndex;
    private Range.Kind kind;
    private boolean descending;
    private boolean withScores;
    private long offset;
    private long limit = NO_LIMIT;

    private RangeQuery(Call call, int keyIndex, Range.Kind kind, boolean descending) {
        this.call = call;
        this.keyIndex = keyIndex;
        this.kind = kind;
        this.descending = descending;
    }

    /** Starts a request whose options choose the kind of range and the direction. */
    static RangeQuery unified(Call call, int keyIndex, boolean takesWithScores) {
        return new RangeQuery(call, keyIndex, Range.Kind.RANK, false).readOptions(true, takesWithScores);
    }

    /** Starts a request whose command's name chooses them. */
    static RangeQuery fixed(Call call, Range.Kind kind, boolean descending) {
        return new RangeQuery(call, 1, kind, descending).readOptions(false, true);
    }

    void reply() {
        Range range = readRange();
        SortedSetValue set = call.read(keyIndex, SortedSetValue.class);
        if (set == null) {
            call.reply().array(0);
            return;
        }
        Ranks ranks = select(range, set);
        Replies.members(call.reply(), ranks.walk(set, descending), ranks.count(), withScores);
    }

    /** Returns a draft that holds the selected members. */
    SortedSetValue collect() {
        Range range = readRange();
        SortedSetValue set = call.read(keyIndex, SortedSetValue.class);
        SortedSetValue result = call.keyspace().draft(SortedSetValue.class);
        if (set != null) {
            Ranks ranks = select(range, set);
            result.expect(ranks.count());
            for (ScoreCursor cursor = ranks.walk(set, false); cursor.next(); ) {
                result.put(cursor.member(), cursor.score());
            }
        }
        return result;
    }

    private Ranks select(Range range, SortedSetValue set) {
        return kind == Range.Kind.RANK ? range.in(set) : range.in(set).limit(offset, limit, descending);
    }

    private Range readRange() {
        if (limit != NO_LIMIT && kind == Range.Kind.RANK) {
            throw ReplyError.of("syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX");
        }
        if (withScores && kind == Range.Kind.LEX) {
            throw ReplyError.of("syntax error, WITHSCORES not supported in combination with BYLEX");
        }
        return kind.read(call.args(), keyIndex + 1, descending);
    }

    private RangeQuery readOptions(boolean unified, boolean takesWithScores) {
        for (Options options = call.options(keyIndex + 3); options.hasNext(); ) {
            boolean mayChooseKind = unified && kind == Range.Kind.RANK;
            if (takesWithScores && options.accept("WITHSCORES")) {
                withScores = true;
            } else if (options.accept("LIMIT", 2)) {
                offset = options.nextInteger();
                limit = options.nextInteger();
            } else if (unified && !descending && options.accept("REV")) {
                descending = true;
            } else if (mayChooseKind) {
                kind = options.nextChoice("BYSCORE", "BYLEX") ? Range.Kind.SCORE : Range.Kind.LEX;
            } else {
                throw ReplyError.syntax();
            }
        }
        return this;
    }
}
