package io.aeredis.server.network;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Lifecycle;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/**
 * Spreads the reads and writes of one turn of the loop over {@link IoThreads}. A round touches only its clients'
 * connections and buffers, and nothing else runs meanwhile, so the order of commands, log and replies stays as it is.
 */
public final class SharedIo {
    /** Bounds the input that has been read and not yet run. */
    private static final int MAX_ROUND = 128;

    private final IoThreads threads = new IoThreads();
    private final EventLoop loop;
    private final Clients clients;
    private final int threadCount;
    private final boolean sharesReads;
    private final Counter threadedReads;
    private final Counter threadedWrites;
    private final ArrayDeque<Client> readable = new ArrayDeque<>();
    /** A slow script serves the rest of these from inside its own request. */
    private final ArrayDeque<Transfer> filled = new ArrayDeque<>();

    private final ArrayDeque<Transfer> spare = new ArrayDeque<>();
    private final List<Transfer> round = new ArrayList<>();
    private final IntConsumer readJob;
    private final IntConsumer writeJob = index -> round.get(index).write(ReplyTraffic.MAX_WRITE_PER_TURN);
    private boolean active;

    public SharedIo(EventLoop loop, Clients clients, Lifecycle lifecycle, Config config, Info info) {
        this.loop = loop;
        this.clients = clients;
        readJob = index -> round.get(index).read(clients.maxBulkLength());
        threadCount = config.setting("io-threads", SettingTypes.integer(1, 128), "1")
                .immutable()
                .describedAs("How many threads write to clients, the one that runs the commands included.")
                .get()
                .intValue();
        boolean readsWanted = config.setting("io-threads-do-reads", SettingTypes.yesNo(), "no")
                .immutable()
                .describedAs("Whether the I/O threads also read and parse requests.")
                .get();
        sharesReads = readsWanted && threadCount > 1;
        if (threadCount > 1) {
            // Made now, so that a round needs no memory when the heap has none.
            Stream.generate(Transfer::new).limit(MAX_ROUND).forEach(spare::add);
        }
        threadedReads = info.counter("io_threaded_reads_processed");
        threadedWrites = info.counter("io_threaded_writes_processed");
        info.add("server", fields -> fields.put("io_threads_active", active ? 1 : 0));
        lifecycle.onStart(Lifecycle.Phase.CONFIGURE, () -> threads.start(threadCount - 1));
        lifecycle.onStop(threads::stop);
    }

    boolean sharesReads() {
        return sharesReads;
    }

    boolean sharesWrites() {
        return threadCount > 1;
    }

    /** The links of replication stay on the loop's thread. */
    static boolean suits(Client client) {
        return !client.is(ClientFlag.MASTER) && !client.is(ClientFlag.REPLICA);
    }

    /** Has the clients that {@link #readLater} was given read after each turn's file events, and then served. */
    void onRead(Consumer<Transfer> server) {
        if (sharesReads) {
            loop.afterFileEvents(() -> serveReadable(server));
            // TLS reports the input that it holds from a timer.
            loop.beforeSleep(() -> {
                if (!readable.isEmpty() || !filled.isEmpty()) {
                    loop.stayAwake();
                }
            });
        }
    }

    void readLater(Client client) {
        if (!client.is(ClientFlag.AWAITS_READ)) {
            readable.add(client);
            client.set(ClientFlag.AWAITS_READ, true);
        }
    }

    /** Sends the output of distinct clients, and hands each outcome over. */
    void write(List<Client> writers, Consumer<Transfer> whenSent) {
        for (int first = 0; first < writers.size(); first += MAX_ROUND) {
            for (int i = first; i < Math.min(first + MAX_ROUND, writers.size()); i++) {
                join(writers.get(i));
            }
            active = round.size() > 1;
            try {
                runRound(writeJob, threadedWrites);
                for (int i = 0; i < round.size(); i++) {
                    whenSent.accept(round.get(i));
                    recycle(round.get(i));
                }
            } finally {
                round.clear();
            }
        }
    }

    private void serveReadable(Consumer<Transfer> server) {
        // What ran after a shutdown's last save would be lost.
        while (!loop.isStopped() && !(filled.isEmpty() && readable.isEmpty())) {
            Transfer transfer = filled.poll();
            if (transfer == null) {
                readRound();
            } else {
                transfer.client.set(ClientFlag.AWAITS_READ, false);
                server.accept(transfer);
                recycle(transfer);
            }
        }
    }

    private void readRound() {
        try {
            while (round.size() < MAX_ROUND && !readable.isEmpty()) {
                Client client = readable.remove();
                // The arguments of a slow script still point into its client's input.
                if (client.is(ClientFlag.EXECUTING)
                        || client.is(ClientFlag.CLOSED)
                        || client.is(ClientFlag.CLOSE_AFTER_REPLY)) {
                    client.set(ClientFlag.AWAITS_READ, false);
                } else {
                    client.input().setRestricted(clients.needsLogin(client));
                    join(client);
                }
            }
            runRound(readJob, threadedReads);
            for (int i = 0; i < round.size(); i++) {
                filled.add(round.get(i));
            }
        } finally {
            round.clear();
        }
    }

    private void join(Client client) {
        Transfer transfer = spare.isEmpty() ? new Transfer() : spare.removeLast();
        transfer.client = client;
        round.add(transfer);
    }

    private void runRound(IntConsumer job, Counter threaded) {
        threaded.add(round.size() > 1 ? round.size() : 0);
        clients.buffers().setShared(true);
        threads.run(round.size(), job);
        clients.buffers().setShared(false);
        for (int i = 0; i < round.size(); i++) {
            round.get(i).client.connection().backOnLoop();
        }
    }

    private void recycle(Transfer transfer) {
        transfer.clear();
        spare.add(transfer);
    }
}
