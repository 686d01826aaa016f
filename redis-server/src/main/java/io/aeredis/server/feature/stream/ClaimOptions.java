package io.aeredis.server.feature.stream;

import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;

/** The terms on which a consumer takes over pending entries. */
final class ClaimOptions {
    final long minIdleMillis;
    boolean justId;
    boolean force;
    StreamId lastId = StreamId.MIN;

    private final long now;
    private long deliveredAt;
    private long retryCount = -1;

    /** Reads the least idle time, which XCLAIM and XAUTOCLAIM have in the same place. */
    ClaimOptions(Call call, String command) {
        minIdleMillis = call.args().integer(4, "Invalid min-idle-time argument for " + command);
        now = call.now();
        deliveredAt = now;
    }

    /** Reads what follows the ids of XCLAIM. */
    void readRest(Call call, int from) {
        for (Options options = call.options(from); options.hasNext(); ) {
            if (options.accept("FORCE")) {
                force = true;
            } else if (options.accept("JUSTID")) {
                justId = true;
            } else if (options.accept("IDLE", 1)) {
                deliveredAt = now - integer(call, options, "IDLE");
            } else if (options.accept("TIME", 1)) {
                deliveredAt = integer(call, options, "TIME");
            } else if (options.accept("RETRYCOUNT", 1)) {
                retryCount = integer(call, options, "RETRYCOUNT");
            } else if (options.accept("LASTID", 1)) {
                lastId = Ids.exact(options.next());
            } else {
                throw ReplyError.of("Unrecognized XCLAIM option '" + Arguments.printable(options.next()) + "'");
            }
        }
        // The time comes from the client's clock, which may well be off, so this is no error.
        if (deliveredAt < 0 || deliveredAt > now) {
            deliveredAt = now;
        }
    }

    /** Returns what an entry that was delivered so many times becomes when it is claimed. */
    PendingEntry claimed(StreamId id, StreamConsumer claimant, long deliveryCount) {
        long newCount = retryCount >= 0 ? retryCount : deliveryCount + (justId ? 0 : 1);
        return new PendingEntry(id, claimant, deliveredAt, newCount);
    }

    private static long integer(Call call, Options options, String option) {
        return call.args().integer(options.nextIndex(), "Invalid " + option + " option argument for XCLAIM");
    }
}
