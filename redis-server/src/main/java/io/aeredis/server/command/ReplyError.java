package io.aeredis.server.command;

import java.util.Locale;
import java.util.Set;

/**
 * An error reply. Throwing it drops whatever the command has replied so far. It has no stack trace, and so is cheap.
 */
public final class ReplyError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Beyond this, a first word is not taken for a code. */
    private static final int MAX_CODE_LENGTH = 32;

    private final boolean counted;

    private ReplyError(String text, boolean counted) {
        super(text, null, false, false);
        this.counted = counted;
    }

    /** Returns an error that a script has worded. It is {@code counted} if INFO has done so where it first arose. */
    public static ReplyError verbatim(String text, boolean counted) {
        return new ReplyError(text, counted);
    }

    /** Returns an error with the general code, ERR. */
    public static ReplyError of(String message) {
        return coded("ERR", message);
    }

    public static ReplyError coded(String code, String message) {
        return new ReplyError(code + " " + message, false);
    }

    public static ReplyError syntax() {
        return of("syntax error");
    }

    public static ReplyError wrongType() {
        return coded("WRONGTYPE", "Operation against a key holding the wrong kind of value");
    }

    public static ReplyError outOfMemory() {
        return coded("OOM", "not enough memory for this command");
    }

    public static ReplyError noSuchKey() {
        return of("no such key");
    }

    public static ReplyError wrongArity(Command command) {
        return of("wrong number of arguments for '" + command.name() + "' command");
    }

    /** Returns the error for a subcommand with more arguments than it takes. */
    public static ReplyError subcommandSyntax(Call call) {
        return of("unknown subcommand or wrong number of arguments for '" + call.arg(1) + "'. Try "
                + call.arg(0).toString().toUpperCase(Locale.ROOT) + " HELP.");
    }

    public static ReplyError invalidExpireTime(Command command) {
        return of("invalid expire time in '" + command.name() + "' command");
    }

    public String code() {
        int end = getMessage().indexOf(' ');
        return end > 0 && end < MAX_CODE_LENGTH ? getMessage().substring(0, end) : "ERR";
    }

    /** Tells whether a cluster node sends the client elsewhere, or asks it to come back later. */
    public boolean isRedirection() {
        return Set.of("MOVED", "ASK", "TRYAGAIN", "CROSSSLOT", "CLUSTERDOWN").contains(code());
    }

    public boolean isCounted() {
        return counted;
    }

    /** Returns the message without its code. */
    public String detail() {
        return getMessage().substring(getMessage().indexOf(' ') + 1);
    }
}
