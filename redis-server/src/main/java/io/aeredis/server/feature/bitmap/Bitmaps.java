package io.aeredis.server.feature.bitmap;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** What the bitmap commands share. */
final class Bitmaps {
    static final KeyEvent SETBIT = EventClass.STRING.event("setbit");

    private static final String BAD_OFFSET = "bit offset is not an integer or out of range";

    private final Clients clients;

    Bitmaps(Clients clients) {
        this.clients = clients;
    }

    /** Opens a string for reading. A missing one is empty. */
    static Slice read(Call call, int keyIndex) {
        StringValue string = call.read(keyIndex, StringValue.class);
        return string == null ? new Slice() : string.bytes();
    }

    /** Reads an offset that counts in steps of so many bits, and returns it in bits. */
    long parseOffset(Slice text, int stepBits) {
        long steps = Arguments.parseInteger(text, BAD_OFFSET);
        long lastBit = clients.maxBulkLength() * Byte.SIZE - 1;
        if (steps < 0 || steps > lastBit / stepBits) {
            throw ReplyError.of(BAD_OFFSET);
        }
        return steps * stepBits;
    }
}
