package io.aeredis.server.feature.zset;

import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.server.client.Reply;

/** The shapes in which members and scores are replied. */
final class Replies {
    private Replies() {}

    /** Writes a score, or nil for NaN. */
    static void score(Reply reply, double score) {
        if (Double.isNaN(score)) {
            reply.nil();
        } else {
            reply.decimal(score);
        }
    }

    /** Writes an array of {@code count} members. Their scores alternate with them in RESP2, and form pairs in RESP3. */
    static void members(Reply reply, ScoreCursor cursor, long count, boolean withScores) {
        if (withScores) {
            reply.array(reply.isResp3() ? count : 2 * count);
            scored(reply, cursor, reply.isResp3());
            return;
        }
        reply.array(count);
        while (cursor.next()) {
            reply.bulk(cursor.member());
        }
    }

    /** Writes each member and its score, as an array of their own if {@code paired}. */
    static void scored(Reply reply, ScoreCursor cursor, boolean paired) {
        while (cursor.next()) {
            if (paired) {
                reply.array(2);
            }
            reply.bulk(cursor.member());
            reply.decimal(cursor.score());
        }
    }
}
