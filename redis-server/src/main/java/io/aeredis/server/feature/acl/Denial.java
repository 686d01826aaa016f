package io.aeredis.server.feature.acl;

import java.util.Locale;

/** Why a request is refused, and the index of the argument at fault. */
record Denial(Reason reason, int index) {
    static final Denial OF_COMMAND = new Denial(Reason.COMMAND, 0);

    /** In the order of the checks. */
    enum Reason {
        AUTH("auth", ""),
        COMMAND("cmd", "execute the command or subcommand"),
        KEY("key", "touch the specified keys"),
        CHANNEL("channel", "access one of the channels used as arguments");

        final String counter;
        final String deed;

        Reason(String counterSuffix, String deed) {
            this.counter = "acl_access_denied_" + counterSuffix;
            this.deed = deed;
        }

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** Of the denials of several selectors, the one that got furthest says most. */
    boolean isFurtherThan(Denial other) {
        return reason == other.reason ? index > other.index : reason.compareTo(other.reason) > 0;
    }

    /** Names the user and the command, key or channel. */
    String inFull(String user, String object) {
        return "User " + user + " has no permissions to " + (reason == Reason.COMMAND ? "run" : "access") + " the '"
                + object + "' " + reason.label();
    }

    /** Names no key or channel, since errors end up in the logs of applications. */
    String inBrief(String user, String object) {
        return reason == Reason.COMMAND ? inFull(user, object) : "No permissions to access a " + reason.label();
    }
}
