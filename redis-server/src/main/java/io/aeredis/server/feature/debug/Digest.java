package io.aeredis.server.feature.debug;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.server.command.shared.Sha;
import java.nio.ByteBuffer;
import java.security.MessageDigest;

/** A SHA-1 of a sequence of byte strings and numbers. Strings go in with their length, so borders count. */
final class Digest {
    static final int BYTES = 20;

    private final ByteBuffer number = ByteBuffer.allocate(Long.BYTES);
    private final MessageDigest sha1 = Sha.sha1();

    Digest add(long value) {
        sha1.update(number.putLong(0, value).array());
        return this;
    }

    Digest add(Slice bytes) {
        add(bytes.length());
        sha1.update(bytes.array(), bytes.offset(), bytes.length());
        return this;
    }

    Digest add(StreamId id) {
        return add(id.millis()).add(id.sequence());
    }

    /** Ends the sequence and merges it into a sum, in which order does not count. The next sequence may start then. */
    void mergeInto(byte[] sum) {
        byte[] result = sha1.digest();
        for (int i = 0; i < BYTES; i++) {
            sum[i] ^= result[i];
        }
    }
}
