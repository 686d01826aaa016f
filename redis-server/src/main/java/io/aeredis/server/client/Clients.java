package io.aeredis.server.client;

import io.aeredis.ae.Clock;
import io.aeredis.ae.net.BufferPool;
import io.aeredis.ae.net.Connection;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.keyspace.Keyspace;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;

/** The connected clients, and the queues of those that need attention before the loop sleeps. */
public final class Clients {
    private final Map<Long, Client> byId = new LinkedHashMap<>();
    private final List<ClientListener> listeners = new ArrayList<>();
    private final Map<String, Function<Client, String>> fields = new HashMap<>();
    private final ArrayDeque<Client> awaitingWrite = new ArrayDeque<>();
    private final ArrayDeque<Client> resumed = new ArrayDeque<>();
    private final BufferPool buffers = new BufferPool();
    private final Keyspace keyspace;
    private final Clock clock;
    private final Setting<Long> maxBulkLength;
    private final OutputLimits outputLimits;
    private final ClientLines lines;
    private Predicate<Client> loginRule = client -> !client.is(ClientFlag.AUTHENTICATED);
    private Consumer<Client> memoryWatcher;
    private long lastId;
    private int slotCount;

    public Clients(Keyspace keyspace, Clock clock, Config config) {
        this.keyspace = keyspace;
        this.clock = clock;
        this.outputLimits = new OutputLimits(config, this::needsLogin);
        this.lines = new ClientLines(fields, keyspace);
        this.maxBulkLength = config.setting("proto-max-bulk-len", SettingTypes.memory(1 << 20, Long.MAX_VALUE), "512mb")
                .describedAs("The longest argument and the longest string value. Values above 2000mb act as 2000mb.");
    }

    public Client connect(Connection connection) {
        Client client = new Client(++lastId, connection, buffers, this::scheduleWrite, clock.epochMillis());
        client.select(keyspace.database(0));
        client.set(ClientFlag.UNIX_SOCKET, connection.local().isUnixSocket());
        client.reply().buffer().setLimit(() -> outputLimits.allowedBytes(client));
        byId.put(client.id(), client);
        listeners.forEach(listener -> listener.connected(client));
        return client;
    }

    /**
     * Returns a client for commands that the server runs itself. It has no connection; its owner empties its replies.
     */
    public Client internal() {
        Client client = new Client(0, null, buffers, unused -> {}, clock.epochMillis());
        client.select(keyspace.database(0));
        client.reply().buffer().setLimit(() -> OutputLimits.MAX_BYTES);
        return client;
    }

    /** Closes a client at once, dropping its unsent replies. Its buffers are freed before the loop next sleeps. */
    public void close(Client client) {
        if (client.is(ClientFlag.CLOSED)) {
            return;
        }
        client.set(ClientFlag.CLOSED, true);
        byId.remove(client.id());
        client.connection().close();
        scheduleWrite(client);
        reset(client);
    }

    /** Stops reading from a client, and closes it once its replies are sent. */
    public void closeAfterReply(Client client) {
        client.set(ClientFlag.CLOSE_AFTER_REPLY, true);
        client.connection().onReadable(null);
        scheduleWrite(client);
    }

    /** Has every feature forget what it holds for the client. */
    public void reset(Client client) {
        listeners.forEach(listener -> listener.reset(client));
    }

    public Optional<Client> find(long id) {
        return Optional.ofNullable(byId.get(id));
    }

    /** Returns a live view, oldest first. */
    public Collection<Client> all() {
        return Collections.unmodifiableCollection(byId.values());
    }

    public void addListener(ClientListener listener) {
        listeners.add(listener);
    }

    /** Drops the callbacks of a module that is being unloaded. */
    public void forget(Predicate<Object> belongs) {
        listeners.removeIf(belongs);
    }

    public <T> ClientSlot<T> newSlot(Class<T> type) {
        return new ClientSlot<>(slotCount++, type);
    }

    /** Adds a field to CLIENT LIST. */
    public void addField(String name, Function<Client, String> value) {
        fields.put(name, value);
    }

    public void addCount(String name, ToLongFunction<Client> value) {
        addField(name, client -> Long.toString(value.applyAsLong(client)));
    }

    /** Returns the client's line of CLIENT LIST, without its end. */
    public String describe(Client client) {
        return lines.describe(client);
    }

    public OutputLimits outputLimits() {
        return outputLimits;
    }

    /** Tells whether the client has yet to log in. Until then, it gets little room for input and output. */
    public boolean needsLogin(Client client) {
        return loginRule.test(client);
    }

    /** Replaces the rule that whoever is not {@link ClientFlag#AUTHENTICATED} has yet to log in. */
    public void setLoginRule(Predicate<Client> needsLogin) {
        loginRule = needsLogin;
    }

    /** Sets who hears, between commands, that the memory of a client may have changed; null for nobody. */
    public void setMemoryWatcher(Consumer<Client> watcher) {
        memoryWatcher = watcher;
    }

    /** Tells the watcher, which may close this client or others. */
    public void noteMemory(Client client) {
        if (memoryWatcher != null) {
            memoryWatcher.accept(client);
        }
    }

    public long nowMillis() {
        return clock.epochMillis();
    }

    /** Returns the greatest length of an argument or a string value, which a Java array must be able to hold. */
    public long maxBulkLength() {
        return Math.min(maxBulkLength.get(), 2000L << 20);
    }

    public BufferPool buffers() {
        return buffers;
    }

    /** Asks that the input which arrived while the client was blocked be processed. */
    public void resume(Client client) {
        resumed.addLast(client);
    }

    public Client pollResumed() {
        return resumed.pollFirst();
    }

    public Client pollAwaitingWrite() {
        Client client = awaitingWrite.pollFirst();
        if (client != null) {
            client.awaitsWrite = false;
        }
        return client;
    }

    /** Moves those of the clients that await a write which pass the test, each once, into the list. */
    public void takeAwaitingWrite(Predicate<Client> test, List<Client> taken) {
        for (int left = awaitingWrite.size(); left > 0; left--) {
            Client client = pollAwaitingWrite();
            if (test.test(client)) {
                taken.add(client);
            } else {
                scheduleWrite(client);
            }
        }
    }

    public void scheduleWrite(Client client) {
        if (!client.awaitsWrite) {
            client.awaitsWrite = true;
            awaitingWrite.addLast(client);
        }
    }
}
