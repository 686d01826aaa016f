package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaValue;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Keeps a script answerable. Work is counted in units of about a byte allocated. Every so many, the host gets a word;
 * and whenever the work done could have filled the memory that is left, the script's live values are added up.
 */
final class Budget {
    /** The cost of a call or of one turn of a loop. */
    static final int STEP = 64;

    private static final int POLL_INTERVAL = 1 << 20;
    private static final long MIN_CENSUS_INTERVAL = 4L << 20;

    /** Shorter strings are counted once for each reference, which saves remembering them. */
    private static final int SHARED_STRING_BYTES = 256;

    private final Lua.Host host;
    private final Supplier<List<LuaValue>> roots;
    private long untilPoll = POLL_INTERVAL;
    private long untilCensus = MIN_CENSUS_INTERVAL;

    Budget(Lua.Host host, Supplier<List<LuaValue>> roots) {
        this.host = host;
        this.roots = roots;
    }

    /** Counts work, of which {@code pendingBytes} are about to be allocated. */
    void spend(long units, long pendingBytes) {
        untilPoll -= units;
        if (untilPoll < 0) {
            check(pendingBytes);
        }
    }

    private void check(long pendingBytes) {
        untilCensus -= POLL_INTERVAL - untilPoll;
        untilPoll = POLL_INTERVAL;
        host.poll();
        if (untilCensus < 0) {
            long live = liveBytes();
            long left = host.memoryLimitBytes() - live - pendingBytes;
            // The estimate of work is rough, so only half of what is left may pass unchecked.
            untilCensus = Math.max(left / 2, Math.max(live / 8, MIN_CENSUS_INTERVAL));
            if (left < 0) {
                throw LuaError.outOfMemory();
            }
        }
    }

    long liveBytes() {
        return sizeOf(roots.get());
    }

    static long sizeOf(Collection<? extends LuaValue> values) {
        Set<LuaValue> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<LuaValue> unvisited = new ArrayDeque<>();
        long[] total = {0};
        Consumer<LuaValue> counter = value -> {
            if (value instanceof LuaNumber
                    || (value instanceof LuaString text && text.length() < SHARED_STRING_BYTES)) {
                total[0] += value.ownBytes();
            } else if (value != null && seen.add(value)) {
                total[0] += value.ownBytes();
                unvisited.push(value);
            }
        };
        values.forEach(counter);
        while (!unvisited.isEmpty()) {
            unvisited.pop().forEachReference(counter);
        }
        return total[0];
    }
}
