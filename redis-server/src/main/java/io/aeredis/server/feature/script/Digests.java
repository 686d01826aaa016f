package io.aeredis.server.feature.script;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.shared.Sha;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Names scripts. */
final class Digests {
    private final MessageDigest sha1 = Sha.sha1();

    String of(Slice bytes) {
        sha1.update(bytes.array(), bytes.offset(), bytes.length());
        return HexFormat.of().formatHex(sha1.digest());
    }
}
