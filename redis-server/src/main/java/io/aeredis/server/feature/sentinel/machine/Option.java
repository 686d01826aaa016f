package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** What can be tuned. Durations are in milliseconds. */
public enum Option {
    QUORUM(Scope.MASTER, Kind.POSITIVE, "1"),
    DOWN_AFTER_MILLISECONDS(Scope.MASTER, Kind.POSITIVE, "30000"),
    FAILOVER_TIMEOUT(Scope.MASTER, Kind.POSITIVE, "180000"),
    PARALLEL_SYNCS(Scope.MASTER, Kind.POSITIVE, "1"),
    NOTIFICATION_SCRIPT(Scope.MASTER, Kind.SCRIPT, ""),
    CLIENT_RECONFIG_SCRIPT(Scope.MASTER, Kind.SCRIPT, ""),
    AUTH_PASS(Scope.MASTER, Kind.CREDENTIAL, ""),
    AUTH_USER(Scope.MASTER, Kind.CREDENTIAL, ""),
    MASTER_REBOOT_DOWN_AFTER_PERIOD(Scope.MASTER, Kind.NATURAL, "0"),

    DENY_SCRIPTS_RECONFIG(Scope.GLOBAL, Kind.FLAG, "yes"),
    RESOLVE_HOSTNAMES(Scope.GLOBAL, Kind.FLAG, "no"),
    ANNOUNCE_HOSTNAMES(Scope.GLOBAL, Kind.FLAG, "no"),
    ANNOUNCE_IP(Scope.GLOBAL, Kind.TEXT, ""),
    ANNOUNCE_PORT(Scope.GLOBAL, Kind.PORT, "0"),
    SENTINEL_USER(Scope.GLOBAL, Kind.CREDENTIAL, ""),
    SENTINEL_PASS(Scope.GLOBAL, Kind.CREDENTIAL, ""),

    INFO_PERIOD(10_000),
    PING_PERIOD(1000),
    ASK_PERIOD(1000),
    PUBLISH_PERIOD(2000),
    DEFAULT_DOWN_AFTER(30_000),
    DEFAULT_FAILOVER_TIMEOUT(180_000),
    TILT_TRIGGER(2000),
    TILT_PERIOD(30_000),
    SLAVE_RECONF_TIMEOUT(10_000),
    MIN_LINK_RECONNECT_PERIOD(15_000),
    ELECTION_TIMEOUT(10_000),
    SCRIPT_MAX_RUNTIME(60_000),
    SCRIPT_RETRY_DELAY(30_000);

    /** Low enough that no sum or small multiple of durations or epochs overflows. */
    public static final long MAX_NUMBER = 1L << 53;

    public static final int MAX_PORT = 65_535;

    /** Whose option it is: one master's, the Sentinel's, or one for tests that no file keeps. */
    public enum Scope {
        MASTER,
        GLOBAL,
        DEBUG
    }

    /** The values that an option takes. */
    public enum Kind {
        POSITIVE,
        NATURAL,
        PORT,
        FLAG,
        TEXT,
        SCRIPT,
        CREDENTIAL
    }

    private final Scope scope;
    private final Kind kind;
    private final String defaultText;

    Option(long defaultMillis) {
        this(Scope.DEBUG, Kind.POSITIVE, Long.toString(defaultMillis));
    }

    Option(Scope scope, Kind kind, String defaultText) {
        this.scope = scope;
        this.kind = kind;
        this.defaultText = defaultText;
    }

    public static List<Option> of(Scope scope) {
        return Arrays.stream(values()).filter(option -> option.scope == scope).toList();
    }

    public static Optional<Option> find(Scope scope, String key) {
        return of(scope).stream()
                .filter(option -> option.key().equalsIgnoreCase(key))
                .findAny();
    }

    /** Tells whether a text is a whole number within bounds. */
    public static boolean isNumber(String text, long min, long max) {
        long number = Longs.parse(Slice.of(text));
        return number >= min && number <= max;
    }

    /** Returns the name that files and commands use. */
    public String key() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    public Kind kind() {
        return kind;
    }

    String defaultText() {
        return defaultText;
    }

    public boolean accepts(String text) {
        return switch (kind) {
            case POSITIVE -> isNumber(text, 1, MAX_NUMBER);
            case NATURAL -> isNumber(text, 0, MAX_NUMBER);
            case PORT -> isNumber(text, 0, MAX_PORT);
            case FLAG -> text.equalsIgnoreCase("yes") || text.equalsIgnoreCase("no");
            case TEXT, SCRIPT, CREDENTIAL -> true;
        };
    }
}
