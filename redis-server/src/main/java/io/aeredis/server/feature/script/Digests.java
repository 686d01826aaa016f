package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Names scripts. */
final class Digests {
    private final MessageDigest sha1;

    Digests() {
        try {
            sha1 = MessageDigest.getInstance("SHA-1");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every JDK has SHA-1", e);
        }
    }

    String of(Slice bytes) {
        sha1.update(bytes.array(), bytes.offset(), bytes.length());
        return HexFormat.of().formatHex(sha1.digest());
    }
}
