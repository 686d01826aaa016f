package io.aeredis.server.command;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Reply;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.LazyFree;

/**
 * One execution of a command: its arguments, its keys and its reply. Keys are named by the index of their argument. The
 * call, and every view that it hands out, is reused once the handler returns.
 */
public final class Call {
    private final Keyspace keyspace;
    private final Effects effects;
    private final Options options = new Options();
    private Client client;
    private Command command;
    private Arguments arguments;
    private boolean nested;
    private boolean changedData;
    private boolean propagationChosen;
    private Wait wait;
    private long durationNanos;

    public Call(Keyspace keyspace, Effects effects) {
        this.keyspace = keyspace;
        this.effects = effects;
    }

    /** Readies the call for a handler. It is {@code inner} if it is part of a transaction or a script. */
    public void begin(Client caller, Command called, Arguments request, boolean inner) {
        client = caller;
        command = called;
        arguments = request;
        nested = inner;
        changedData = false;
        propagationChosen = false;
        wait = null;
    }

    /** Closes the keys, and propagates the request as it came if it changed data and the handler chose nothing else. */
    public void end() {
        keyspace.endCommand();
        if (changedData && !propagationChosen) {
            effects.begin(database()).add(arguments, 0, arguments.count());
        }
    }

    public Client client() {
        return client;
    }

    public Command command() {
        return command;
    }

    public Reply reply() {
        return client.reply();
    }

    public Keyspace keyspace() {
        return keyspace;
    }

    public Database database() {
        return client.database();
    }

    /** Returns the time in epoch milliseconds, which stands still during the call. */
    public long now() {
        return keyspace.now();
    }

    public Arguments args() {
        return arguments;
    }

    public Slice arg(int index) {
        return arguments.get(index);
    }

    public int argCount() {
        return arguments.count();
    }

    /** Returns a cursor over the arguments from an index on. */
    public Options options(int from) {
        return options.start(arguments, from);
    }

    /** Opens a key for reading. Returns null if it is missing, and fails if it holds another type. */
    public <V extends Value> V read(int keyIndex, Class<V> type) {
        return as(database().read(arg(keyIndex)), type);
    }

    /** Opens a key for changing. Returns null if it is missing, and fails if it holds another type. */
    public <V extends Value> V write(int keyIndex, Class<V> type) {
        return as(database().write(arg(keyIndex)), type);
    }

    /** Like {@link #write}, but a missing key is created with an empty value. */
    public <V extends Value> V writeOrCreate(int keyIndex, Class<V> type) {
        V value = write(keyIndex, type);
        return value != null ? value : database().create(arg(keyIndex), type);
    }

    /** Returns the entry's value, or null for null, and fails if it is of another type. */
    public static <V extends Value> V as(Entry entry, Class<V> type) {
        Value value = entry == null ? null : entry.value();
        if (value != null && !type.isInstance(value)) {
            throw ReplyError.wrongType();
        }
        return type.cast(value);
    }

    /** Reports one change; see {@link #changed(Value, KeyEvent, long)}. */
    public void changed(Value value, KeyEvent event) {
        changed(value, event, 1);
    }

    /**
     * Reports changes to a value. WATCH, tracking, notifications, blocked clients, the change count and propagation all
     * follow from this. A collection that has become empty is deleted here, and its view must not be used afterwards.
     */
    public void changed(Value value, KeyEvent event, long count) {
        countChanges(count);
        database().report(value.entry().key(), event);
        if (value.shouldVanish()) {
            database().delete(value.entry(), KeyEvent.DEL, false);
        }
    }

    /** Counts changes that no event describes. Even with a count of zero, the command is propagated. */
    public void countChanges(long count) {
        changedData = true;
        keyspace.countChanges(count);
    }

    /** Deletes a key that is open for writing, and reports it. */
    public void delete(Entry entry) {
        countChanges(1);
        database().delete(entry, KeyEvent.DEL, keyspace.isLazy(LazyFree.SERVER_DEL));
    }

    /** Sets the expiry of a key that is open for writing, or deletes it if that time has come, and reports it. */
    public void expire(Entry entry, long expiresAt) {
        if (keyspace.isDue(expiresAt)) {
            propagate(keyspace.removalCommand(LazyFree.EXPIRE)).add(entry.key());
            countChanges(1);
            database().delete(entry, KeyEvent.DEL, keyspace.isLazy(LazyFree.EXPIRE));
        } else {
            entry.setExpiresAt(Math.max(expiresAt, 0));
            propagate("PEXPIREAT").add(entry.key()).add(expiresAt);
            changed(entry.value(), KeyEvent.EXPIRE);
        }
    }

    /** Stores a {@linkplain Keyspace#draft draft} and reports it. An empty collection deletes the key instead. */
    public void store(int keyIndex, Value draft, KeyEvent event) {
        if (!draft.shouldVanish()) {
            database().put(arg(keyIndex), draft.entry());
            changed(draft, event);
            return;
        }
        Entry replaced = database().write(arg(keyIndex));
        if (replaced != null) {
            delete(replaced);
        }
    }

    /** Starts a command to propagate in place of the request. Each further call adds one more. */
    public Effects propagate(String name) {
        propagationChosen = true;
        return effects.begin(database()).add(name);
    }

    /** Sends the request to replicas, but not to the log. */
    public void forwardToReplicas() {
        effects.beginForReplicas(database()).add(arguments, 0, arguments.count());
    }

    /** Tells whether this request has a flag. For EXEC and for scripts, that depends on what they are about to run. */
    public boolean is(CommandFlag flag) {
        return command.flagRule == null ? command.is(flag) : command.flagRule.test(this, flag);
    }

    /** Tells whether the call is part of a transaction or a script, or is replayed from a log. */
    public boolean isInner() {
        return nested;
    }

    /** Notes how long the handler took, for those who hear of it. */
    public void setDurationNanos(long nanos) {
        durationNanos = nanos;
    }

    public long durationNanos() {
        return durationNanos;
    }

    /** Tells whether the command may wait. Inside a transaction or script, it must reply at once instead. */
    public boolean mayBlock() {
        return !nested && !client.is(ClientFlag.MASTER);
    }

    /** Blocks the client. The handler returns without a reply. */
    public void block(Wait until) {
        wait = until;
    }

    /**
     * Waits for a value of the type at one of the keys between two indexes, or replies nil if the call may not block.
     */
    public void awaitKeys(int from, int to, Class<? extends Value> type, long timeoutMillis) {
        if (mayBlock()) {
            block(new Wait(arguments.copies(from, to), type, timeoutMillis, false));
        } else {
            reply().nilArray();
        }
    }

    /** Returns what the handler has asked to wait for, or null. */
    public Wait waitingFor() {
        return wait;
    }
}
