package io.aeredis.server;

import io.aeredis.ae.Clock;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Directive;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.log.LogSink;
import io.aeredis.server.spi.Feature;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A server inside this JVM, on a thread of its own. Any number can run side by side.
 *
 * <pre>{@code
 * try (RedisServer server = RedisServer.builder().port(0).start()) {
 *     // connect any Redis client to 127.0.0.1 and server.port()
 * }
 * }</pre>
 */
public final class RedisServer implements AutoCloseable {
    private final ServerThread thread;

    private RedisServer(ServerThread thread) {
        this.thread = thread;
    }

    /**
     * Returns a builder for a server that listens on a free port of 127.0.0.1, uses no files, and logs to
     * {@link System.Logger}.
     */
    public static Builder builder() {
        return new Builder();
    }

    /** Returns the TCP port on which the server listens. */
    public int port() {
        return thread.port();
    }

    /** Shuts the server down and waits until its thread has ended and its sockets are closed. May be called again. */
    @Override
    public void close() {
        thread.stop();
        thread.awaitEnd();
    }

    /** Collects the settings of a server. Later ones override earlier ones. */
    public static final class Builder {
        private final List<Directive> directives = new ArrayList<>();
        private final List<Feature> additionalFeatures = new ArrayList<>();
        private boolean onFreePort = true;
        private Clock clock = Clock.SYSTEM;
        private CommandFilter filter;
        private LogSink logSink = LogSink.systemLogger();

        private Builder() {
            setting("bind", "127.0.0.1");
            setting("save", "");
        }

        /** Sets the TCP port. With 0, the default, the system picks a free one. */
        public Builder port(int port) {
            return setting("port", Integer.toString(port));
        }

        /**
         * Adds any line that redis.conf can have, as in {@code setting("maxmemory", "64mb")} or {@code setting("user",
         * "app", "on", ">secret", "+@all")}. It is checked at the start.
         */
        public Builder setting(String name, String value, String... moreValues) {
            directives.add(new Directive(
                    name,
                    Stream.concat(Stream.of(value), Arrays.stream(moreValues))
                            .map(Utf8::toWire)
                            .toList(),
                    "setting"));
            if (name.equalsIgnoreCase("port")) {
                onFreePort = value.equals("0");
            }
            return this;
        }

        /**
         * Sets where the date comes from, so that a test can have keys expire without sleeping. The source is read on
         * the server's thread. The timeouts of blocking commands stay in real time.
         */
        public Builder clock(InstantSource source) {
            clock = new CalendarClock(Objects.requireNonNull(source));
            return this;
        }

        /** Sets the filter that may fail or delay chosen commands. */
        public Builder commandFilter(CommandFilter chosen) {
            filter = Objects.requireNonNull(chosen);
            return this;
        }

        /**
         * Starts a server, and returns once it accepts connections.
         *
         * @throws StartupException if a setting is wrong or an address cannot be bound
         */
        public RedisServer start() {
            Config config = new Config(Optional.empty(), directives);
            List<Feature> features = new ArrayList<>(additionalFeatures);
            if (filter != null) {
                features.add(new FilterFeature(filter));
            }
            return new RedisServer(ServerThread.start(new Launch(config, clock, logSink, true, onFreePort, features))
                    .awaitReady());
        }

        Builder logSink(LogSink sink) {
            logSink = sink;
            return this;
        }

        Builder feature(Feature feature) {
            additionalFeatures.add(feature);
            return this;
        }
    }
}
