package io.aeredis.server.feature.stream;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.StreamCursor;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.server.client.Reply;
import java.util.List;

/** Spells ids and writes entries, through one buffer for all the commands of a server. */
final class StreamWriter {
    private final Sds spelling = new Sds();

    /** Returns a view that is good until the next use of this writer. */
    Slice spell(StreamId id) {
        return id.appendTo(spelling.clear()).view();
    }

    /** Writes an id, or nil for null. */
    void id(Reply reply, StreamId id) {
        reply.bulk(id == null ? null : spell(id));
    }

    void ids(Reply reply, List<StreamId> ids) {
        reply.array(ids.size());
        ids.forEach(id -> id(reply, id));
    }

    /** Writes the entry that the cursor is on. */
    void entry(Reply reply, StreamCursor cursor) {
        reply.array(2);
        id(reply, cursor.id());
        reply.array(2L * cursor.fieldCount());
        cursor.forEachWord(reply::bulk);
    }

    /** Writes an array of the cursor's entries, up to a limit. */
    void entries(Reply reply, StreamCursor cursor, long limit) {
        long mark = reply.begin();
        long count = 0;
        for (; count < limit && !reply.isOverflowed() && cursor.next(); count++) {
            entry(reply, cursor);
        }
        reply.endArray(mark, count);
    }
}
