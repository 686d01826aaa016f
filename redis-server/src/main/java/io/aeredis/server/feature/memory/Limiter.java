package io.aeredis.server.feature.memory;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.net.BufferPool;
import io.aeredis.ds.Reclaimer;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.LatencyEvents;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.MemoryLimit;
import java.util.function.LongSupplier;

/**
 * Holds the data under {@code maxmemory} and the {@link Ceiling}: evicts before requests, and refuses them if it
 * cannot.
 */
final class Limiter implements MemoryLimit, Admission {
    /** A request up to this size fits in the heap's reserve many times over. */
    private static final long SMALL_REQUEST_BYTES = BufferPool.LARGEST;

    /** What an argument may take beyond its bytes, as a record with its links and its slot. */
    private static final int ARGUMENT_OVERHEAD = 32;

    private static final int EVICTIONS_PER_CLOCK_READ = 16;
    private static final long NEVER = -1;

    private final Keyspace keyspace;
    private final Dispatcher dispatcher;
    private final EventLoop loop;
    private final Log log;
    private final Heap heap;
    private final Ledger ledger;
    private final Ceiling ceiling;
    private final Evictor evictor;
    private final Defragmenter defragmenter;
    private final Setting<Long> maxmemory;
    private final Setting<Boolean> replicaIgnores;
    private final Counter exceededMillis;
    private final LatencyEvents latency;

    /** The lower of the two limits, less what else counts against it. */
    private long dataLimit;

    /** The size of the data when eviction last ran out of time. */
    private long interruptedAtBytes;

    private long timeLimitNanos;
    private long exceededSince = NEVER;
    private long refreshedAt;
    private boolean evictsInBackground;
    private boolean exceededAtAdmission;
    private boolean replica;

    Limiter(FeatureContext context, Heap heap, Ledger ledger, Defragmenter defragmenter) {
        this.heap = heap;
        this.ledger = ledger;
        this.defragmenter = defragmenter;
        keyspace = context.keyspace();
        dispatcher = context.dispatcher();
        loop = context.loop();
        log = context.log();
        latency = context.info().latency();
        ceiling = new Ceiling(context, heap, ledger);
        evictor = new Evictor(context);
        Config config = context.config();
        maxmemory = config.setting("maxmemory", SettingTypes.memory(0, Long.MAX_VALUE), "0")
                .describedAs("The memory at which keys are evicted or writes refused; 0 for what the heap can hold.")
                .onChange(bytes -> limitChanged());
        replicaIgnores = config.setting("replica-ignore-maxmemory", SettingTypes.yesNo(), "yes")
                .alias("slave-ignore-maxmemory")
                .describedAs("Whether a replica leaves eviction to its master.")
                .onChange(ignores -> refresh());
        config.setting("maxmemory-eviction-tenacity", SettingTypes.integer(0, 100), "10")
                .describedAs("How long eviction may delay one request: 10 is half a millisecond, 100 is without limit.")
                .watch(tenacity -> timeLimitNanos = timeLimitNanos(tenacity));
        exceededMillis = context.info().counter("total_eviction_exceeded_time");
        context.info().add("stats", fields -> {
            long current = exceededSince == NEVER ? 0 : keyspace.now() - exceededSince;
            fields.put("total_eviction_exceeded_time", exceededMillis.get() + current)
                    .put("current_eviction_exceeded_time", current);
        });
        context.lifecycle().onStart(Lifecycle.Phase.CONFIGURE, this::limitChanged);
        context.cron().add(this::tick);
        loop.beforeSleep(this::beforeSleep);
    }

    long maxmemory() {
        return maxmemory.get();
    }

    long ceilingBytes() {
        return ceiling.bytes();
    }

    @Override
    public boolean admit(Call call) {
        if (dispatcher.isInsideCommand()) {
            // A request that interrupts a script is left to the check for a busy server.
            return !call.isInner() || pass(call, exceededAtAdmission && call.is(CommandFlag.DENY_OOM));
        }
        exceededAtAdmission = false;
        if (ledger.dataBytes() > dataLimit || heap.isExhausted()) {
            exceededAtAdmission = !call.client().is(ClientFlag.OBEYED) && !makeRoom(call.is(CommandFlag.DENY_OOM));
            if (!call.client().isSilenced()) {
                // A client must hear of an evicted key before a reply that it may cache.
                call.client().releasePushes();
            }
            pass(call, exceededAtAdmission && (call.is(CommandFlag.DENY_OOM) || wouldBeQueued(call)));
        }
        long requestBytes =
                call.args().totalLength() + call.client().queuedBytes() + (long) ARGUMENT_OVERHEAD * call.argCount();
        if (requestBytes > SMALL_REQUEST_BYTES) {
            requireRoom(call, requestBytes);
        }
        return true;
    }

    @Override
    public long headroomBytes() {
        return ceiling.headroomBytes();
    }

    @Override
    public void addUncounted(LongSupplier bytes) {
        ledger.addUncounted(bytes);
    }

    @Override
    public void setReplica(boolean replica) {
        this.replica = replica;
        refresh();
    }

    /** Answers the page store. What was admitted elsewhere is tried whatever the odds. */
    boolean mayGrow(long bytes) {
        Client client = dispatcher.currentClient();
        return heap.hasRoom(bytes) || keyspace.isLoading() || (client != null && client.is(ClientFlag.OBEYED));
    }

    /** Counts the clients' buffers again, and works out what that leaves for the data. */
    void refresh() {
        ledger.recount();
        refreshedAt = keyspace.now();
        boolean limited = maxmemory.get() > 0 && !leavesEvictionToMaster();
        dataLimit =
                Math.min(ceiling.bytes(), limited ? maxmemory.get() - ledger.countedOverheadBytes() : Long.MAX_VALUE);
        defragmenter.setLimit(dataLimit, dataLimit == ceiling.bytes());
    }

    private static boolean pass(Call call, boolean refused) {
        if (refused && !call.client().is(ClientFlag.OBEYED)) {
            throw ReplyError.coded("OOM", "command not allowed when used memory > 'maxmemory'.");
        }
        return true;
    }

    /** A queue takes memory too. As in Redis, only what ends the transaction is let through. */
    private static boolean wouldBeQueued(Call call) {
        return call.client().is(ClientFlag.IN_TRANSACTION)
                && switch (call.command().name()) {
                    case "exec", "discard", "quit", "reset" -> false;
                    default -> true;
                };
    }

    /** Refuses a large write whole, rather than have it run out of memory halfway, or on its way to the log. */
    private void requireRoom(Call call, long requestBytes) {
        // Its effect is copied twice, into buffers that grow by half.
        int copies = (call.is(CommandFlag.DENY_OOM) ? 1 : 0)
                + (call.is(CommandFlag.WRITE) && dispatcher.effects().hasSinks() ? 3 : 0);
        if (copies > 0 && !mayGrow(requestBytes * copies)) {
            throw ReplyError.outOfMemory();
        }
    }

    /** Returns false if there is no room and none is being made. */
    private boolean makeRoom(boolean forWrite) {
        if (keyspace.isLoading() || keyspace.areWritesPaused()) {
            return true;
        }
        // Buffers come and go quickly, and no key should be evicted for one that has gone.
        if (ledger.clientBytes() > dataLimit / 16 && keyspace.now() != refreshedAt) {
            refresh();
        }
        boolean progresses = evict(forWrite);
        // The evictions are no part of the request's own transaction.
        dispatcher.effects().flush(false);
        if (forWrite) {
            defragmenter.keepUp();
        }
        return progresses && (!heap.isExhausted() || (forWrite && heap.hasRoom(0)));
    }

    private boolean evict(boolean forWrite) {
        long mark = latency.begin();
        boolean progresses = evictForAWhile(forWrite);
        latency.end("eviction-cycle", mark);
        return progresses;
    }

    private boolean evictForAWhile(boolean forWrite) {
        Reclaimer reclaimer = keyspace.storage().reclaimer();
        long startNanos = 0;
        evictsInBackground = false;
        for (int steps = 1; ledger.dataBytes() > dataLimit; steps++) {
            if (reclaimer.pendingCount() > 0) {
                reclaimer.step();
            } else if (leavesEvictionToMaster() || !evictor.evictOne()) {
                noteExceeded(true);
                return false;
            }
            if (steps == EVICTIONS_PER_CLOCK_READ) {
                startNanos = loop.clock().monotonicNanos();
            }
            if (steps % EVICTIONS_PER_CLOCK_READ == 0
                    && loop.clock().monotonicNanos() - startNanos >= timeLimitNanos
                    && (!forWrite || isKeepingUp())) {
                interruptedAtBytes = ledger.dataBytes();
                evictsInBackground = true;
                noteExceeded(true);
                return true;
            }
        }
        interruptedAtBytes = 0;
        noteExceeded(false);
        return true;
    }

    /** Writers must not outrun eviction, whatever the tenacity. */
    private boolean isKeepingUp() {
        return ledger.dataBytes() <= Math.max(interruptedAtBytes, dataLimit + dataLimit / 32);
    }

    private boolean leavesEvictionToMaster() {
        return replica && replicaIgnores.get();
    }

    private void noteExceeded(boolean exceeded) {
        if (exceeded && exceededSince == NEVER) {
            exceededSince = keyspace.now();
        } else if (!exceeded && exceededSince != NEVER) {
            exceededMillis.add(keyspace.now() - exceededSince);
            exceededSince = NEVER;
        }
    }

    private void tick() {
        ledger.recount();
        ceiling.adjust();
        refresh();
        if (ledger.dataBytes() <= dataLimit) {
            noteExceeded(false);
        }
    }

    private void beforeSleep() {
        if (heap.isExhausted()) {
            tick();
        }
        if (evictsInBackground && !keyspace.isLoading() && !keyspace.areWritesPaused()) {
            dispatcher.runUnit(() -> evict(false));
            loop.stayAwake();
        }
    }

    private void limitChanged() {
        refresh();
        long bytes = maxmemory.get();
        long counted = ledger.dataBytes() + ledger.countedOverheadBytes();
        if (bytes > ceiling.bytes()) {
            log.warning("maxmemory is " + bytes + ", but the heap holds only " + ceiling.bytes()
                    + " bytes of data, which is the limit. Raise it with -Xmx.");
        } else if (bytes > 0 && bytes < counted) {
            log.warning("WARNING: the new maxmemory value set via CONFIG SET (" + bytes
                    + ") is smaller than the current memory usage (" + counted + "). This will result in key eviction"
                    + " and/or the inability to accept new write commands depending on the maxmemory-policy.");
        }
        interruptedAtBytes = ledger.dataBytes();
        evictsInBackground = ledger.dataBytes() > dataLimit;
    }

    private static long timeLimitNanos(long tenacity) {
        if (tenacity <= 10) {
            return tenacity * 50_000;
        }
        return tenacity < 100 ? (long) (500_000 * Math.pow(1.15, (double) (tenacity - 10))) : Long.MAX_VALUE;
    }
}
