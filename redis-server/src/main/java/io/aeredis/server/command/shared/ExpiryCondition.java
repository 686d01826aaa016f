package io.aeredis.server.command.shared;

import io.aeredis.ds.Entry;

/** The conditions under which a time of expiry replaces another. No expiry counts as the latest of all. */
public enum ExpiryCondition {
    NX,
    XX,
    GT,
    LT;

    public boolean allows(long current, long wanted) {
        return switch (this) {
            case NX -> current == Entry.NO_EXPIRY;
            case XX -> current != Entry.NO_EXPIRY;
            case GT -> current != Entry.NO_EXPIRY && wanted > current;
            case LT -> current == Entry.NO_EXPIRY || wanted < current;
        };
    }
}
