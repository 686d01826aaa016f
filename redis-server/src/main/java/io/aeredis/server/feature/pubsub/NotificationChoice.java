package io.aeredis.server.feature.pubsub;

import io.aeredis.server.config.ConfigException;
import io.aeredis.server.keyspace.EventClass;
import java.util.EnumSet;
import java.util.Set;

/** The value of {@code notify-keyspace-events}: which classes of events are published, and on which channels. */
record NotificationChoice(Set<EventClass> classes, boolean byKey, boolean byEvent) {
    private static final Set<EventClass> LETTER_A = Set.copyOf(EnumSet.range(EventClass.GENERIC, EventClass.MODULE));

    static NotificationChoice parse(String letters) {
        if (!letters.matches("[Ag$lshzxeKEtmdn]*")) {
            throw new ConfigException("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.");
        }
        Set<EventClass> classes = EnumSet.noneOf(EventClass.class);
        for (EventClass eventClass : EventClass.values()) {
            if (letters.indexOf(eventClass.letter()) >= 0 || (letters.contains("A") && LETTER_A.contains(eventClass))) {
                classes.add(eventClass);
            }
        }
        return new NotificationChoice(classes, letters.contains("K"), letters.contains("E"));
    }

    String letters() {
        boolean all = classes.containsAll(LETTER_A);
        StringBuilder letters = new StringBuilder(all ? "A" : "");
        for (EventClass eventClass : classes) {
            if (eventClass != EventClass.KEY_MISS && !(all && LETTER_A.contains(eventClass))) {
                letters.append(eventClass.letter());
            }
        }
        return letters + (byKey ? "K" : "") + (byEvent ? "E" : "") + (classes.contains(EventClass.KEY_MISS) ? "m" : "");
    }
}
