package io.aeredis.server.command.shared;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;

/** The LIMIT option of the commands that count an intersection. */
public final class CardinalityLimit {
    private CardinalityLimit() {}

    /** Reads the rest of the request, and returns the count at which to stop. Zero, the default, means never. */
    public static long read(Call call, int from) {
        Options options = call.options(from);
        long limit = 0;
        while (options.accept("LIMIT", 1)) {
            limit = call.args().integer(options.nextIndex(), 0, Long.MAX_VALUE, "LIMIT can't be negative");
        }
        options.expectEnd();
        return limit == 0 ? Long.MAX_VALUE : limit;
    }
}
