package io.aeredis.server.command;

/** The flags of a command, in the order in which COMMAND lists them. */
public enum CommandFlag {
    WRITE("write"),
    READONLY("readonly"),
    DENY_OOM("denyoom"),
    ADMIN("admin"),
    PUBSUB("pubsub"),
    NO_SCRIPT("noscript"),
    BLOCKING("blocking"),
    LOADING("loading"),
    STALE("stale"),
    SKIP_MONITOR("skip_monitor"),
    SKIP_SLOWLOG("skip_slowlog"),
    ASKING("asking"),
    FAST("fast"),
    NO_AUTH("no_auth"),
    NO_MANDATORY_KEYS("no_mandatory_keys"),
    NO_ASYNC_LOADING("no_async_loading"),
    NO_MULTI("no_multi"),
    MOVABLE_KEYS("movablekeys"),
    ALLOW_BUSY("allow_busy"),
    /** Not a write, yet it may propagate something. */
    MAY_REPLICATE(""),
    /** May come across any key. The expiries that it propagates may span cluster slots, so they get no MULTI. */
    TOUCHES_ARBITRARY_KEYS(""),
    /** A container that itself gets the subcommands which nobody has declared. */
    ANY_SUBCOMMAND(""),
    /** Runs at once inside MULTI, instead of being queued. */
    NOT_QUEUED(""),
    /** Allowed to a RESP2 client that has subscriptions. */
    WHILE_SUBSCRIBED("");

    private final String label;

    CommandFlag(String label) {
        this.label = label;
    }

    /** Returns the name that COMMAND gives, or the empty text for a flag that it does not show. */
    public String label() {
        return label;
    }
}
