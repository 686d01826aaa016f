package io.aeredis.server.dispatch;

import io.aeredis.ae.EventLoop;
import io.aeredis.ae.net.BufferPool;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.NoRoomError;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.KeyspaceListener;
import io.aeredis.server.keyspace.LazyFree;
import io.aeredis.server.log.Log;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/**
 * Runs commands. A <em>unit</em> is one request with all the commands that it runs inside itself, or one piece of
 * background work. Time stands still for a unit, its effects propagate together, and blocked clients are served after
 * it.
 */
public final class Dispatcher {
    private final CommandTable commands = new CommandTable();
    private final Effects effects = new Effects();
    private final Map<Admission.Stage, Admission> stages = new EnumMap<>(Admission.Stage.class);
    private final Map<Integer, Admission[]> admissionsByMask = new HashMap<>();
    private final Set<Admission.Stage> claimedStages = EnumSet.noneOf(Admission.Stage.class);
    private final List<Call> callsByDepth = new ArrayList<>();
    private final Keyspace keyspace;
    private final Log log;
    private final Stopwatch stopwatch;
    private final Blocking blocking;
    private final Parking parking;
    private final Filters filters;
    private long unitNumber;
    private final ErrorStats errors;
    private final HttpGuard httpGuard;
    private final CallTimes times;
    private final List<RejectionListener> rejectionListeners = new ArrayList<>();
    private Admission[] admissions = {};
    private DispatchListener[] listeners = {};
    private Consumer<Call> startListener;
    private Client current;
    private Arguments currentRequest;
    private int depth;
    /** A bit for each stage that is on. Transactions flip theirs all the time, so each combination is kept. */
    private int stageMask;

    public Dispatcher(Keyspace keyspace, Clients clients, EventLoop loop, Info info, Log log) {
        this.keyspace = keyspace;
        this.log = log;
        this.stopwatch = new Stopwatch(loop.clock());
        this.blocking = new Blocking(this, keyspace, clients, loop, info);
        this.parking = new Parking(this, clients, loop);
        this.filters = new Filters(this);
        this.errors = new ErrorStats(info);
        this.httpGuard = new HttpGuard(clients, log);
        this.times = new CallTimes(info);
        clients.addCount("argv-mem", client -> client.equals(current) ? currentRequest.totalLength() : 0);
        keyspace.freezeTime(stopwatch.epochMillis());
        keyspace.addListener(new KeyspaceListener() {
            @Override
            public void keyExpired(Database database, Slice key) {
                effects.begin(database, Effects.Target.ALL)
                        .add(keyspace.removalCommand(LazyFree.EXPIRE))
                        .add(key);
            }

            @Override
            public void keyEvicted(Database database, Slice key) {
                effects.begin(database)
                        .add(keyspace.removalCommand(LazyFree.EVICTION))
                        .add(key);
            }

            @Override
            public void fieldExpired(Database database, Slice key, Slice field) {
                effects.begin(database, Effects.Target.ALL).add("HDEL").add(key).add(field);
            }
        });
    }

    public CommandTable commands() {
        return commands;
    }

    public Storage storage() {
        return keyspace.storage();
    }

    public Effects effects() {
        return effects;
    }

    public CallTimes times() {
        return times;
    }

    public Parking parking() {
        return parking;
    }

    public Blocking blocking() {
        return blocking;
    }

    /** Returns the client whose request is running, or null during background work. */
    public Client currentClient() {
        return current;
    }

    /** Tells whether a handler is running, as it is for a request that interrupts a slow script. */
    public boolean isInsideCommand() {
        return depth > 0;
    }

    /** Adds a check, which is on until it is switched off. */
    public Admission.Switch addAdmission(Admission.Stage stage, Admission admission) {
        if (!claimedStages.add(stage)) {
            throw new IllegalArgumentException("Two features check " + stage);
        }
        Admission.Switch toggle = on -> {
            if (on != stages.containsKey(stage)) {
                stages.compute(stage, (unused, present) -> on ? admission : null);
                stageMask ^= 1 << stage.ordinal();
                admissions = admissionsByMask.computeIfAbsent(
                        stageMask, unused -> stages.values().toArray(new Admission[0]));
            }
        };
        toggle.set(true);
        return toggle;
    }

    /**
     * Puts a command that a transaction or script is about to run through one check, which sees an
     * {@linkplain Call#isInner inner} call and may only pass it or throw.
     */
    public void checkInner(Admission.Stage stage, Client client, Command command, Arguments request) {
        Admission admission = stages.get(stage);
        if (admission != null) {
            Call call = callAtDepth();
            call.begin(client, command, request, true);
            admission.admit(call);
        }
    }

    public void addRejectionListener(RejectionListener listener) {
        rejectionListeners.add(listener);
    }

    /** Sets who hears of each call before its handler runs; null for nobody. */
    public void setStartListener(Consumer<Call> listener) {
        startListener = listener;
    }

    /** Drops the callbacks of a module that is being unloaded. */
    public void forget(Predicate<Object> belongs) {
        listeners = Arrays.stream(listeners).filter(belongs.negate()).toArray(DispatchListener[]::new);
        filters.forget(belongs);
        rejectionListeners.removeIf(belongs);
    }

    public Filters filters() {
        return filters;
    }

    /** Returns a number that differs from one unit to the next. */
    public long unitNumber() {
        return unitNumber;
    }

    public void removeListener(DispatchListener listener) {
        listeners = Arrays.stream(listeners)
                .filter(known -> !known.equals(listener))
                .toArray(DispatchListener[]::new);
    }

    public void addListener(DispatchListener listener) {
        listeners = Arrays.copyOf(listeners, listeners.length + 1);
        listeners[listeners.length - 1] = listener;
    }

    /** Reads the clock. Call it before a run of {@link #dispatch} calls that follow each other without a pause. */
    public void startBatch() {
        stopwatch.restart();
    }

    /** Runs a client's request as a unit. */
    public void dispatch(Client client, Arguments request) {
        if (depth > 0) {
            interject(client, request);
            return;
        }
        runRequest(client, request);
        blocking.serveReady();
    }

    /** Runs an admitted command inside the running one, as EXEC does. It cannot block. Returns its nanoseconds. */
    public long callInner(Client client, Command command, Arguments request) {
        if (client.is(ClientFlag.SCRIPT)) {
            // The time since the last command was the script's own.
            stopwatch.readNanos();
        }
        Call call = callAtDepth();
        call.begin(client, command, request, true);
        invoke(call);
        return call.durationNanos();
    }

    /** Runs background work on the data as a unit. */
    public void runUnit(Runnable work) {
        stopwatch.restart();
        keyspace.freezeTime(stopwatch.epochMillis());
        try {
            work.run();
        } finally {
            keyspace.closeKeys();
            endUnit(false);
        }
        blocking.serveReady();
    }

    /** Sends an error that no handler threw, and counts it. */
    public void sendError(Client client, ReplyError error) {
        errors.record(error);
        client.reply().error(error.getMessage());
    }

    void runRequest(Client client, Arguments request) {
        keyspace.freezeTime(stopwatch.epochMillis());
        Command command = commands.find(request);
        if (command == null && client.is(ClientFlag.MASTER)) {
            command = commands.findPropagated(request);
        }
        try {
            answer(client, command, request);
        } finally {
            endUnit(command == null || !command.is(CommandFlag.TOUCHES_ARBITRARY_KEYS));
            current = null;
        }
    }

    /** Answers a request that arrives in the middle of a slow script. The script's unit, and its time, go on. */
    private void interject(Client client, Arguments request) {
        Client interrupted = current;
        Arguments interruptedRequest = currentRequest;
        try {
            answer(client, commands.find(request), request);
        } finally {
            current = interrupted;
            currentRequest = interruptedRequest;
        }
    }

    private void answer(Client client, Command command, Arguments request) {
        current = client;
        currentRequest = request;
        client.noteCommand(command == null ? "NULL" : command.name(), keyspace.now());
        long mark = client.reply().buffer().size();
        client.set(ClientFlag.EXECUTING, true);
        try {
            Call call = callAtDepth();
            call.begin(client, command, request, false);
            if (admit(call)) {
                invoke(call);
            }
            blocking.afterRequest(call);
        } finally {
            client.set(ClientFlag.EXECUTING, false);
            if (!client.isWaiting()) {
                endReply(client, mark);
            }
            client.releasePushes();
        }
    }

    /** Applies CLIENT REPLY to what the request has written since the mark. */
    void endReply(Client client, long mark) {
        boolean skipsNext = client.is(ClientFlag.REPLY_SKIP_NEXT);
        if (skipsNext || client.isSilenced()) {
            client.reply().buffer().truncate(mark);
            client.set(ClientFlag.REPLY_SKIP, skipsNext);
            client.set(ClientFlag.REPLY_SKIP_NEXT, false);
        }
    }

    private boolean admit(Call call) {
        Command command = call.command();
        try {
            if (command == null) {
                if (httpGuard.drops(call)) {
                    return false;
                }
                throw commands.unknown(call.args());
            }
            if (!command.takes(call.argCount())) {
                throw ReplyError.wrongArity(command);
            }
            for (Admission admission : admissions) {
                if (!admission.admit(call)) {
                    return false;
                }
            }
            return true;
        } catch (ReplyError e) {
            reject(call.client(), command, e);
            return false;
        }
    }

    private void reject(Client client, Command command, ReplyError cause) {
        if (command != null) {
            command.stats().recordRejection();
        }
        ReplyError error = cause;
        for (RejectionListener listener : rejectionListeners) {
            error = listener.rejected(client, command, error);
        }
        sendError(client, error);
    }

    private void invoke(Call call) {
        Client client = call.client();
        long mark = client.reply().buffer().size();
        long startNanos = stopwatch.lastNanos();
        keyspace.setRecordsAccess(!client.caller().is(ClientFlag.NO_TOUCH));
        if (startListener != null) {
            startListener.accept(call);
        }
        ReplyError error = runHandler(call);
        call.end();
        if (error != null) {
            call.block(null);
            client.reply().buffer().truncate(mark);
            sendError(client, error);
        }
        long durationNanos = stopwatch.readNanos() - startNanos;
        call.setDurationNanos(durationNanos);
        times.ran(call, depth == 0);
        if (call.waitingFor() == null) {
            long earlierNanos = client.is(ClientFlag.BLOCKED) ? blocking.spentNanos(client) : 0;
            times.finished(client, call.command(), call.args(), earlierNanos + durationNanos, error != null);
        }
        for (DispatchListener listener : listeners) {
            listener.executed(call);
        }
    }

    private ReplyError runHandler(Call call) {
        depth++;
        try {
            call.command().handler().handle(call);
            return null;
        } catch (ReplyError e) {
            return e;
        } catch (OutOfMemoryError e) {
            return ranOutOfMemory(call, e);
        } catch (RuntimeException | StackOverflowError | AssertionError | LinkageError e) {
            log.bug("Internal error in '" + call.command().name() + "'", e);
            return ReplyError.of("internal error in '" + call.command().name() + "', see the server's log");
        } finally {
            depth--;
        }
    }

    private ReplyError ranOutOfMemory(Call call, OutOfMemoryError cause) {
        keyspace.dropUnfilled();
        // A refusal comes before the change, unless a large request has had some of its elements stored already.
        boolean untouched = cause instanceof NoRoomError && call.args().totalLength() <= BufferPool.LARGEST;
        if (call.command().is(CommandFlag.WRITE) && !untouched) {
            effects.noteLoss();
        }
        log.warning("Out of memory in '" + call.command().name() + "': " + cause.getMessage());
        return ReplyError.outOfMemory();
    }

    private void endUnit(boolean atomic) {
        unitNumber++;
        effects.flush(atomic);
        for (DispatchListener listener : listeners) {
            listener.unitEnded();
        }
    }

    private Call callAtDepth() {
        if (depth == callsByDepth.size()) {
            callsByDepth.add(new Call(keyspace, effects));
        }
        return callsByDepth.get(depth);
    }
}
