package io.aeredis.server.feature.stream;

import io.aeredis.ds.Limit;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.stream.Trim;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;

/** The options that XADD and XTRIM share. */
final class TrimOptions {
    static final String SYNTAX = "<MAXLEN | MINID> [= | ~] threshold [LIMIT count]";

    private static final long NO_LIMIT_GIVEN = -1;
    private static final long DEFAULT_LIMIT_NODES = 100;
    private static final long MAX_DEFAULT_LIMIT = 1_000_000;

    private enum Strategy {
        NONE,
        MAXLEN,
        MINID
    }

    private Strategy strategy;
    private long maxLength;
    private StreamId minId;
    private boolean approximate;
    private long limit;

    /** Starts on a request. */
    void reset() {
        strategy = Strategy.NONE;
        maxLength = Long.MAX_VALUE;
        minId = StreamId.MIN;
        approximate = false;
        limit = NO_LIMIT_GIVEN;
    }

    /** Steps over the next option if it is one of these. */
    boolean accept(Options options) {
        if (options.accept("MAXLEN", 1)) {
            choose(Strategy.MAXLEN, options);
            maxLength = nonNegative(options, "MAXLEN");
        } else if (options.accept("MINID", 1)) {
            choose(Strategy.MINID, options);
            minId = Ids.exact(options.next());
        } else if (options.accept("LIMIT", 1)) {
            limit = nonNegative(options, "LIMIT");
        } else {
            return false;
        }
        return true;
    }

    /** Fails unless the options make sense together. */
    void check(Call call, boolean strategyRequired) {
        if (limit > 0 && !isGiven()) {
            throw ReplyError.of("syntax error, LIMIT cannot be used without specifying a trimming strategy");
        }
        if (strategyRequired && !isGiven()) {
            throw ReplyError.of("syntax error, XTRIM must be called with a trimming strategy");
        }
        // Redis logs an approximate trim as an exact one, and leaves its LIMIT in.
        if (limit != NO_LIMIT_GIVEN && !approximate && !call.client().is(ClientFlag.OBEYED)) {
            throw ReplyError.of("syntax error, LIMIT cannot be used without the special ~ option");
        }
    }

    /** Returns the number of entries removed. */
    long applyTo(StreamValue stream) {
        return isGiven() ? stream.trim(new Trim(maxLength, minId, approximate, effectiveLimit(stream))) : 0;
    }

    /** Adds the words of an exact trim that ends where this one has, whatever the sizes of the nodes. */
    void addOutcome(Effects effect, StreamValue trimmed, StreamWriter writer) {
        if (strategy == Strategy.MINID && trimmed.length() > 0) {
            effect.add("MINID").add("=").add(writer.spell(trimmed.firstId()));
        } else if (isGiven()) {
            effect.add("MAXLEN").add("=").add(trimmed.length());
        }
    }

    private boolean isGiven() {
        return strategy != Strategy.NONE;
    }

    private long effectiveLimit(StreamValue stream) {
        if (!approximate || limit != NO_LIMIT_GIVEN) {
            return approximate && limit > 0 ? limit : Long.MAX_VALUE;
        }
        long perNode = stream.entry().storage().limit(Limit.STREAM_NODE_MAX_ENTRIES);
        long assumed = perNode > 0 ? perNode : Limit.STREAM_NODE_MAX_ENTRIES.defaultValue();
        return DEFAULT_LIMIT_NODES * Math.min(assumed, MAX_DEFAULT_LIMIT / DEFAULT_LIMIT_NODES);
    }

    private void choose(Strategy chosen, Options options) {
        if (isGiven()) {
            throw ReplyError.of("syntax error, MAXLEN and MINID options at the same time are not compatible");
        }
        strategy = chosen;
        approximate = !options.accept("=", 1) && options.accept("~", 1);
    }

    private static long nonNegative(Options options, String name) {
        long value = options.nextInteger();
        if (value < 0) {
            throw ReplyError.of("The " + name + " argument must be >= 0.");
        }
        return value;
    }
}
