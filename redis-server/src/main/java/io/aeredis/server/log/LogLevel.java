package io.aeredis.server.log;

/** Redis's log levels, least severe first. */
public enum LogLevel {
    DEBUG,
    VERBOSE,
    NOTICE,
    WARNING,
    /** Only a threshold: nothing is logged at it. */
    NOTHING
}
