package io.aeredis.server.feature.cluster.wire;

import io.aeredis.ds.HashSlots;

/**
 * The sizes and numbers of the wire format. Integers are big-endian, and texts are padded with zero bytes.
 *
 * <pre>
 * header     | "RCmb" | length (4) | version (2) | port (2) | type (2) | rumor count (2) | current epoch (8)
 *            | config epoch (8) | offset (8) | sender (40) | slots (2048) | master (40) | ip (46)
 *            | extension count (2) | unused (30) | second port (2) | bus port (2) | flags (2) | down (1) | marks (3) |
 * rumor      | id (40) | ping sent (4) | pong received (4) | ip (46) | port (2) | bus port (2) | flags (2)
 *            | second port (2) | unused (2) |
 * extension  | length (4) | type (2) | unused (2) | content, padded to a multiple of 8 |
 *
 * PING, PONG, MEET   | header | rumors | extensions |
 * FAIL               | header | id (40) |
 * PUBLISH            | header | channel length (4) | message length (4) | channel | message |
 * UPDATE             | header | config epoch (8) | id (40) | slots (2048) |
 * </pre>
 */
final class Layout {
    static final int SIGNATURE = 0x52436d62;
    static final int VERSION = 1;
    static final int HEADER_BYTES = 2256;
    static final int RUMOR_BYTES = 104;
    static final int SLOTS_BYTES = HashSlots.COUNT / Byte.SIZE;
    static final int IP_BYTES = Contact.MAX_IP_LENGTH + 1;
    static final int UNUSED_BYTES = 30;
    static final int EXTENSION_UNIT = 8;

    static final int MARK_PAUSED = 1;
    static final int MARK_FORCED = 2;
    static final int MARK_EXTENDED = 4;

    static final int HOSTNAME = 0;
    static final int NODENAME = 1;
    static final int FORGOTTEN_NODE = 2;
    static final int SHARD_ID = 3;

    private Layout() {}
}
