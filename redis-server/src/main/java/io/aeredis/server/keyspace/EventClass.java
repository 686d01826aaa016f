package io.aeredis.server.keyspace;

/** The classes of keyspace events, each with its letter in {@code notify-keyspace-events}. */
public enum EventClass {
    GENERIC('g'),
    STRING('$'),
    LIST('l'),
    SET('s'),
    HASH('h'),
    ZSET('z'),
    EXPIRED('x'),
    EVICTED('e'),
    STREAM('t'),
    MODULE('d'),
    NEW('n'),
    KEY_MISS('m');

    private final char letter;

    EventClass(char letter) {
        this.letter = letter;
    }

    public char letter() {
        return letter;
    }

    /** Returns an event of this class that modifies its key. */
    public KeyEvent event(String name) {
        return new KeyEvent(name, this, true);
    }

    /** Returns an event of this class that neither breaks a WATCH nor invalidates a client's cache. */
    public KeyEvent notice(String name) {
        return new KeyEvent(name, this, false);
    }
}
