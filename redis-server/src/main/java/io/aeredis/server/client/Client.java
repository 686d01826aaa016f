package io.aeredis.server.client;

import io.aeredis.ae.net.BufferPool;
import io.aeredis.ae.net.Connection;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ae.resp.RequestReader;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.keyspace.Database;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** One connection's state. */
public final class Client {
    /** An estimate of the objects that index one name. */
    private static final int BYTES_PER_NAME = 160;

    final List<Object> slots = new ArrayList<>(0);
    boolean awaitsWrite;
    long overSoftLimitSinceMillis = OutputLimits.NEVER;

    private final long id;
    private final Connection connection;
    private final BufferPool buffers;
    private final RequestReader input;
    private final Reply reply;
    private final long createdMillis;

    /** A bit for each {@link ClientFlag}. Every request asks for a dozen of them. */
    private long flags;

    private Reply heldPushes;
    private Client caller = this;
    private Database database;
    private String name = "";
    private String lastCommand = "NULL";
    private long lastActiveMillis;
    private long queuedBytes;
    private long writeOffset;
    private long nameBytes;
    private LongSupplier sharedOutputBytes = () -> 0;

    Client(long id, Connection connection, BufferPool buffers, Consumer<Client> onOutput, long nowMillis) {
        this.id = id;
        this.connection = connection;
        this.buffers = buffers;
        this.input = new RequestReader(buffers);
        this.reply = new Reply(new OutputBuffer(buffers, () -> onOutput.accept(this)));
        this.createdMillis = nowMillis;
        this.lastActiveMillis = nowMillis;
    }

    public long id() {
        return id;
    }

    /** Returns the client on whose behalf this one acts: itself, unless it runs the commands of a script. */
    public Client caller() {
        return caller;
    }

    public void setCaller(Client caller) {
        this.caller = caller;
    }

    /** Returns null for a client that the server runs itself. */
    public Connection connection() {
        return connection;
    }

    public RequestReader input() {
        return input;
    }

    /** Returns where the reply to the client's own command goes. */
    public Reply reply() {
        return reply;
    }

    /** Returns where a message goes that is no reply. During the client's own command it is held until that ends. */
    public Reply push() {
        if (!is(ClientFlag.EXECUTING)) {
            return reply;
        }
        if (heldPushes == null) {
            heldPushes = new Reply(new OutputBuffer(buffers, () -> {}));
        }
        heldPushes.setResp3(reply.isResp3());
        return heldPushes;
    }

    /** Sends the messages that {@link #push} has held back. */
    public void releasePushes() {
        if (heldPushes != null) {
            heldPushes.buffer().moveTo(reply.buffer());
            heldPushes = null;
        }
    }

    /** Returns the memory that the input and output buffers take. */
    public long bufferBytes() {
        return input.capacity() + reply.buffer().queuedBytes() + reply.buffer().newestCapacity();
    }

    /** Returns all memory that is held for this client. */
    public long memoryBytes() {
        return bufferBytes() + queuedBytes + nameBytes;
    }

    /** Counts a name that a feature keeps for this client, such as a channel or a watched key. */
    public void holdName(Slice held) {
        nameBytes += BYTES_PER_NAME + held.length();
    }

    public void releaseName(Slice held) {
        nameBytes -= BYTES_PER_NAME + held.length();
    }

    /** Returns the unsent output to which the limits apply. */
    public long countedOutputBytes() {
        long own = reply.buffer().size();
        return (own > OutputLimits.FREE_BYTES ? own : 0) + sharedOutputBytes.getAsLong();
    }

    /** Has output that waits outside the client's own buffer, as in a replication backlog, count for its limits. */
    public void setSharedOutput(LongSupplier bytes) {
        sharedOutputBytes = bytes;
    }

    /** Returns the size of the commands that wait for EXEC. They count as unprocessed input. */
    public long queuedBytes() {
        return queuedBytes;
    }

    public void setQueuedBytes(long bytes) {
        queuedBytes = bytes;
    }

    public boolean is(ClientFlag flag) {
        return (flags & 1L << flag.ordinal()) != 0;
    }

    public void set(ClientFlag flag, boolean on) {
        long bit = 1L << flag.ordinal();
        flags = on ? flags | bit : flags & ~bit;
    }

    /** Tells whether a request of this client has yet to be answered, so that its later ones must wait. */
    public boolean isWaiting() {
        return is(ClientFlag.BLOCKED) || is(ClientFlag.PARKED);
    }

    /** Tells whether the replies to the running command will be dropped. */
    public boolean isSilenced() {
        return is(ClientFlag.REPLY_OFF) || is(ClientFlag.REPLY_SKIP);
    }

    public Database database() {
        return database;
    }

    public void select(Database selected) {
        database = selected;
    }

    /** Returns the name, which is empty if none is set. */
    public String name() {
        return name;
    }

    public void setName(String name) {
        this.name = name;
    }

    public String lastCommand() {
        return lastCommand;
    }

    public void noteCommand(String commandName, long nowMillis) {
        lastCommand = commandName;
        lastActiveMillis = nowMillis;
    }

    public void noteTraffic(long nowMillis) {
        lastActiveMillis = nowMillis;
    }

    /** Returns the replication offset after this client's last write. */
    public long writeOffset() {
        return writeOffset;
    }

    public void setWriteOffset(long offset) {
        writeOffset = offset;
    }

    public long createdMillis() {
        return createdMillis;
    }

    public long lastActiveMillis() {
        return lastActiveMillis;
    }
}
