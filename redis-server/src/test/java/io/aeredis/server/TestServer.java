package io.aeredis.server;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.ReplyReader;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Effects;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server for tests. Its calendar clock stands still until it is advanced; its timers run in real time. */
public final class TestServer implements AutoCloseable {
    public static final long START_MILLIS = 1_700_000_000_000L;

    private final AtomicLong epochMillis = new AtomicLong(START_MILLIS);
    private final Queue<String> effects = new ConcurrentLinkedQueue<>();
    private final Effects.Sink recorder = (database, command) -> effects.add(decode(command));
    private final List<String> log = new CopyOnWriteArrayList<>();
    private final List<TestClient> clients = new ArrayList<>();
    private final RedisServer server;
    private volatile FeatureContext context;

    /** Starts a server with settings given as names and values in turn. */
    public TestServer(String... settings) {
        this(unused -> {}, settings);
    }

    /** Starts a server with one more feature, which the installer sets up. */
    public TestServer(Consumer<FeatureContext> installer, String... settings) {
        RedisServer.Builder builder = RedisServer.builder().setting("enable-debug-command", "yes");
        for (int i = 0; i < settings.length; i += 2) {
            builder.setting(settings[i], settings[i + 1]);
        }
        server = builder.clock(() -> Instant.ofEpochMilli(epochMillis.get()))
                .logSink((level, message) -> log.add(message))
                .feature(new Feature() {
                    @Override
                    public String name() {
                        return "test";
                    }

                    @Override
                    public void install(FeatureContext offered) {
                        context = offered;
                        offered.dispatcher().effects().addSink(Effects.Target.LOG, recorder);
                        installer.accept(offered);
                    }
                })
                .start();
    }

    public int port() {
        return server.port();
    }

    public TestClient connect() {
        TestClient client = new TestClient(new InetSocketAddress("127.0.0.1", port()));
        clients.add(client);
        return client;
    }

    public void advanceMillis(long millis) {
        epochMillis.addAndGet(millis);
    }

    /** Returns the commands propagated since the last call, each with spaces between its words. */
    public List<String> takeEffects() {
        return Stream.generate(effects::poll).takeWhile(Objects::nonNull).toList();
    }

    public List<String> log() {
        return log;
    }

    /** Runs code on the server's thread and returns its result. */
    public <T> T inside(Function<FeatureContext, T> code) {
        return CompletableFuture.supplyAsync(() -> code.apply(context), context.loop())
                .orTimeout(30, TimeUnit.SECONDS)
                .join();
    }

    /** The effects are recorded as a log's would be, which makes the server act as if it had one. */
    public void stopRecordingEffects() {
        inside(offered -> {
            offered.dispatcher().effects().removeSink(recorder);
            return null;
        });
    }

    /** Waits until the condition holds. */
    public static void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(30);
        while (!condition.getAsBoolean()) {
            assertTrue(System.nanoTime() < deadline, "the condition never came true");
            LockSupport.parkNanos(2_000_000);
        }
    }

    @Override
    public void close() {
        server.close();
        clients.forEach(TestClient::close);
    }

    private static String decode(Slice command) {
        try {
            RespValue words = new ReplyReader(new ByteArrayInputStream(command.toByteArray())).read();
            return ((RespValue.Aggregate) words)
                    .items().stream().map(TestClient::show).collect(Collectors.joining(" "));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
