package io.aeredis.server.client;

import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ae.resp.RespWriter;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import java.util.Collection;

/** The protocol writer, with the server's own kinds of values. */
public final class Reply extends RespWriter {
    private Sds spelling;

    public Reply(OutputBuffer out) {
        super(out);
    }

    /** Writes a bulk string, or nil for null. */
    public void bulk(Slice bytes) {
        if (bytes == null) {
            nil();
        } else {
            bulk(bytes.array(), bytes.offset(), bytes.length());
        }
    }

    /** Writes the name of a map's field, and returns this for its value. */
    public Reply field(String name) {
        bulk(name);
        return this;
    }

    /** Writes the integer 1 or 0. */
    public void flag(boolean value) {
        integer(value ? 1 : 0);
    }

    /** Writes a double in its shortest spelling. */
    public void decimal(double value) {
        if (spelling == null) {
            spelling = new Sds();
        }
        Doubles.append(spelling.clear(), value);
        spelledDouble(spelling.array(), 0, spelling.length());
    }

    /** Writes an array of bulk strings. */
    public void bulks(Collection<Slice> items) {
        array(items.size());
        items.forEach(this::bulk);
    }

    /** Tells whether the client has passed its output limit and will be closed. A long reply should stop then. */
    public boolean isOverflowed() {
        return buffer().isOverflowed();
    }
}
