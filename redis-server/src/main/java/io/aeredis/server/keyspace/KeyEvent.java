package io.aeredis.server.keyspace;

/** Something that happened to a key, under the name that keyspace notifications give it. */
public record KeyEvent(String name, EventClass eventClass, boolean modifiesKey) {
    public static final KeyEvent DEL = EventClass.GENERIC.event("del");
    public static final KeyEvent EXPIRE = EventClass.GENERIC.event("expire");
    public static final KeyEvent PERSIST = EventClass.GENERIC.event("persist");
    public static final KeyEvent EXPIRED = EventClass.EXPIRED.event("expired");
    public static final KeyEvent EVICTED = EventClass.EVICTED.event("evicted");
    public static final KeyEvent HEXPIRED = EventClass.HASH.event("hexpired");
    public static final KeyEvent NEW = EventClass.NEW.notice("new");
    public static final KeyEvent KEY_MISS = EventClass.KEY_MISS.notice("keymiss");
}
