package io.aeredis.server.log;

import io.aeredis.ae.Clock;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;

/** The log of one server. Any thread may write to it. */
public final class Log {
    private final LogSink sink;
    private volatile LogLevel threshold;

    /** Declares the log's settings. Messages go to {@code defaultSink} unless {@code logfile} names a file. */
    public Log(Config config, DataFolder folder, Clock clock, LogSink defaultSink) {
        config.setting("loglevel", SettingTypes.oneOf(LogLevel.class), "notice")
                .describedAs("The least severe messages that are logged.")
                .watch(level -> threshold = level);
        Setting<Path> file = config.setting("logfile", SettingTypes.path(), "")
                .immutable()
                .describedAs("The file to log to; empty for standard output.");
        sink = folder.resolve(file.get())
                .map(path -> openFile(path, clock, config))
                .orElse(defaultSink);
    }

    private static LogSink openFile(Path file, Clock clock, Config config) {
        try {
            return RedisFormatSink.toFile(file, clock, config);
        } catch (IOException e) {
            throw new ConfigException("Can't open the log file: " + e, e);
        }
    }

    /** Sets whether the following lines are marked as those of a replica. */
    public void setReplica(boolean replica) {
        sink.setReplica(replica);
    }

    public boolean isEnabled(LogLevel level) {
        return level.compareTo(threshold) >= 0;
    }

    public void write(LogLevel level, String message) {
        if (isEnabled(level)) {
            sink.write(level, message);
        }
    }

    public void verbose(String message) {
        write(LogLevel.VERBOSE, message);
    }

    public void notice(String message) {
        write(LogLevel.NOTICE, message);
    }

    public void warning(String message) {
        write(LogLevel.WARNING, message);
    }

    /** Logs a failure that should not have happened, with its stack trace. */
    public void bug(String message, Throwable failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        warning(message + ": " + trace.toString().stripTrailing());
    }
}
