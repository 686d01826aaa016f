package io.aeredis.ds;

import java.util.Locale;

/** How a value is laid out. A record has four bits for it. */
public enum Encoding {
    RAW,
    INT,
    EMBSTR,
    LISTPACK,
    LISTPACKEX,
    INTSET,
    HASHTABLE,
    SKIPLIST,
    QUICKLIST,
    STREAM;

    /** Returns the name that OBJECT ENCODING gives. */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
