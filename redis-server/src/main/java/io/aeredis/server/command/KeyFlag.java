package io.aeredis.server.command;

import java.util.Locale;

/** What a command does with a key. It has one of the first four, and any of the rest. */
public enum KeyFlag {
    /** Only reads it. */
    RO,
    /** Reads and writes it. */
    RW,
    /** Overwrites it. */
    OW,
    /** Removes it. */
    RM,
    /** Returns, copies or uses its data. */
    ACCESS,
    UPDATE,
    INSERT,
    DELETE,
    /** It is routed like a key, but is none. */
    NOT_KEY,
    INCOMPLETE,
    VARIABLE_FLAGS;

    public String label() {
        return ordinal() <= RM.ordinal() ? name() : name().toLowerCase(Locale.ROOT);
    }
}
