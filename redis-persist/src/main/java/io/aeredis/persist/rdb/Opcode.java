package io.aeredis.persist.rdb;

/** The first bytes of those items of a file that are not keys. */
final class Opcode {
    static final int SLOT_INFO = 244;
    static final int FUNCTION = 245;
    static final int FUNCTION_PRERELEASE = 246;
    static final int MODULE_FACT = 247;
    static final int IDLE_SECONDS = 248;
    static final int FREQUENCY = 249;
    static final int FACT = 250;
    static final int TABLE_SIZES = 251;
    static final int EXPIRY_MILLIS = 252;
    static final int EXPIRY_SECONDS = 253;
    static final int SELECT = 254;
    static final int END = 255;

    private Opcode() {}
}
