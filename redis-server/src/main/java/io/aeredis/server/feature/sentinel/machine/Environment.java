package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.log.LogLevel;
import java.util.List;
import java.util.Optional;

/** The world as a Sentinel sees it. No method calls back before it has returned. */
public interface Environment {
    /** A connection that is being made, or has been. Its listener hears nothing after {@link #close}. */
    interface Channel {
        void send(List<String> command);

        /** Returns the address of this end, once it is open. */
        String localIp();

        void close();
    }

    /** Hears what happens to a channel. */
    interface Listener {
        void opened();

        void received(RespValue reply);

        /** The connection has failed, or could not be made. */
        void lost();
    }

    /** Returns the calendar time in milliseconds. It may jump. */
    long now();

    /** Returns a number from 0 to below the bound. */
    int random(int bound);

    /** Returns the usual spelling of an IP address, or, if names are allowed, the address that one has now. */
    Optional<String> resolve(String host, boolean namesAllowed);

    Channel connect(String ip, int port, Listener listener);

    /** Returns the port on which other Sentinels reach this one. */
    int port();

    /** Returns the password that this Sentinel asks of its own clients, or the empty text. */
    String password();

    /** Makes the Sentinel's state outlast a crash, and tells whether that has worked. */
    boolean save();

    void log(LogLevel level, String message);

    void publish(String channel, String message);

    void runScript(List<String> command);

    /** Ends the Sentinel at once. */
    void crash();
}
