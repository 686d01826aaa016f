package io.aeredis.server.info;

import java.util.HexFormat;
import java.util.random.RandomGenerator;

/** The 40 hex digits that name a run, a replication stream, a Sentinel, and a node or shard of a cluster. */
public final class RandomIds {
    public static final int LENGTH = 40;

    private RandomIds() {}

    public static String next(RandomGenerator random) {
        byte[] bytes = new byte[LENGTH / 2];
        random.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
