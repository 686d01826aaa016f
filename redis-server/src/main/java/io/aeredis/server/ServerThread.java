package io.aeredis.server;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.info.Version;
import io.aeredis.server.log.Log;
import io.aeredis.server.network.Listeners;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;

/** The thread that owns one server, from its start to the release of its last socket. */
final class ServerThread {
    /** Scripts nest calls, source and replies to fixed depths, which must fit. Only what is used takes memory. */
    private static final long STACK_BYTES = 16L << 20;

    private final Launch launch;
    private final Thread thread = new Thread(null, this::run, "aeredis", STACK_BYTES);
    private final CompletableFuture<Listeners> ready = new CompletableFuture<>();
    private final CompletableFuture<Void> assembled = new CompletableFuture<>();
    private volatile Core core;
    private volatile boolean crashed;

    private ServerThread(Launch launch) {
        this.launch = launch;
    }

    static ServerThread start(Launch launch) {
        ServerThread server = new ServerThread(launch);
        server.thread.start();
        return server;
    }

    /** Returns once the server accepts connections or has been shut down, or throws with nothing left open. */
    ServerThread awaitReady() {
        try {
            ready.join();
        } catch (CompletionException e) {
            awaitEnd();
            throw new StartupException(e.getCause());
        }
        return this;
    }

    int port() {
        return ready.join().port();
    }

    /** Asks for a shutdown, which may be refused. */
    void signal(String name) {
        whenAssembled(running -> running.lifecycle().signal(name));
    }

    /** Asks for a shutdown that goes ahead even if saving fails. */
    void stop() {
        whenAssembled(running -> running.lifecycle().close());
    }

    private void whenAssembled(Consumer<Core> action) {
        assembled.join();
        Core running = core;
        if (running != null) {
            action.accept(running);
        }
    }

    /** Waits for the end, even if interrupted, and returns whether it was a clean one. */
    boolean awaitEnd() {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException e) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
        return !crashed;
    }

    private void run() {
        try {
            DataFolder folder = new DataFolder(launch.config(), launch.embedded());
            Log log = new Log(launch.config(), folder, launch.clock(), launch.logSink());
            serve(folder, log);
            log.notice("Redis is now ready to exit, bye bye...");
        } catch (IOException | RuntimeException | Error e) {
            crashed = true;
            assembled.complete(null);
            ready.completeExceptionally(e);
        }
    }

    private void serve(DataFolder folder, Log log) throws IOException {
        try (EventLoop loop = new EventLoop(launch.clock(), failure -> log.bug("Internal error", failure))) {
            Lifecycle lifecycle = new Lifecycle(loop, launch.config(), log);
            try {
                log.notice("Aeredis " + Version.AEREDIS + " is starting, as Redis version=" + Version.REDIS
                        + ", on Java " + Runtime.version() + ", PID: "
                        + ProcessHandle.current().pid());
                core = Core.assemble(launch.config(), folder, log, loop, lifecycle);
                Listeners listeners = core.install(launch.additionalFeatures(), launch.onFreePort());
                assembled.complete(null);
                try {
                    lifecycle.runStartHooks();
                } catch (CancellationException shutDownWhileLoading) {
                    log.notice("Loading was interrupted");
                }
                ready.complete(listeners);
                loop.run();
                crashed = lifecycle.isInsisted();
            } catch (IOException | RuntimeException | Error e) {
                if (ready.isDone()) {
                    log.bug("The server stops on a fatal error", e);
                }
                throw e;
            } finally {
                core = null;
                lifecycle.runStopHooks();
            }
        }
    }
}
