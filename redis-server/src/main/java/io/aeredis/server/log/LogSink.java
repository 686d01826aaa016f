package io.aeredis.server.log;

/** Where log messages go. */
@FunctionalInterface
public interface LogSink {
    void write(LogLevel level, String message);

    /** Hears whether the server follows a master from now on. */
    default void setReplica(boolean replica) {}

    /** Returns the sink for a server inside an application, which logs as that application has arranged. */
    static LogSink systemLogger() {
        System.Logger logger = System.getLogger("io.aeredis");
        return (level, message) -> logger.log(
                switch (level) {
                    case DEBUG -> System.Logger.Level.TRACE;
                    case VERBOSE, NOTICE -> System.Logger.Level.DEBUG;
                    case WARNING, NOTHING -> System.Logger.Level.WARNING;
                },
                message);
    }
}
