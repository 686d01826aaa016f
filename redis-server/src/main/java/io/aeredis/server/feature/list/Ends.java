package io.aeredis.server.feature.list;

import io.aeredis.ds.list.End;
import io.aeredis.server.command.Options;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** How commands and events name the two ends of a list. */
final class Ends {
    private static final KeyEvent LPUSH = EventClass.LIST.event("lpush");
    private static final KeyEvent RPUSH = EventClass.LIST.event("rpush");
    private static final KeyEvent LPOP = EventClass.LIST.event("lpop");
    private static final KeyEvent RPOP = EventClass.LIST.event("rpop");

    private Ends() {}

    static End read(Options options) {
        return options.nextChoice("left", "right") ? End.LEFT : End.RIGHT;
    }

    static KeyEvent pushEvent(End end) {
        return end == End.LEFT ? LPUSH : RPUSH;
    }

    static KeyEvent popEvent(End end) {
        return end == End.LEFT ? LPOP : RPOP;
    }

    /** Returns the letter that starts the name of a command for this end. */
    static String initial(End end) {
        return end == End.LEFT ? "l" : "r";
    }

    static String popCommand(End end) {
        return end == End.LEFT ? "LPOP" : "RPOP";
    }

    /** Returns the word for summaries. */
    static String noun(End end) {
        return end == End.LEFT ? "head" : "tail";
    }
}
