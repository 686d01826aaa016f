package io.aeredis.server.log;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeredis.ae.Clock;
import io.aeredis.server.config.Config;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.TimeZone;
import java.util.function.Consumer;

/** Writes lines as Redis does, which tools rely on: {@code 4711:M 21 Dec 2026 10:43:18.123 * message}. */
public final class RedisFormatSink implements LogSink {
    private static final String MONTHS = "JanFebMarAprMayJunJulAugSepOctNovDec";
    private static final String LEVEL_MARKS = ".-*##";

    private final long processId = ProcessHandle.current().pid();
    private final TimeZone zone = TimeZone.getDefault();
    private final Clock clock;
    private final boolean sentinel;
    private final Consumer<byte[]> output;
    private volatile boolean replica;

    private RedisFormatSink(Clock clock, Config config, Consumer<byte[]> output) {
        sentinel = config.isSentinel();
        this.clock = clock;
        this.output = output;
    }

    public static LogSink toStream(PrintStream stream, Clock clock, Config config) {
        return new RedisFormatSink(clock, config, line -> {
            stream.writeBytes(line);
            stream.flush();
        });
    }

    /** Opens the file anew for each line, so that it can be rotated. A line that cannot be written is lost. */
    static LogSink toFile(Path file, Clock clock, Config config) throws IOException {
        append(file, new byte[0]);
        return new RedisFormatSink(clock, config, line -> {
            try {
                append(file, line);
            } catch (IOException ignored) {
                // There is nowhere left to report it.
            }
        });
    }

    private static void append(Path file, byte[] bytes) throws IOException {
        Files.write(file, bytes, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    }

    @Override
    public void setReplica(boolean replica) {
        this.replica = replica;
    }

    /** Formats by hand: loading the JDK's formatters would slow down the start. */
    @Override
    public void write(LogLevel level, String message) {
        long now = clock.epochMillis();
        LocalDateTime time =
                LocalDateTime.ofEpochSecond(Math.floorDiv(now + zone.getOffset(now), 1000), 0, ZoneOffset.UTC);
        String month = MONTHS.substring(3 * time.getMonthValue() - 3, 3 * time.getMonthValue());
        char role = sentinel ? 'X' : replica ? 'S' : 'M';
        String line = processId + ":" + role + " " + padded(time.getDayOfMonth(), 2) + " " + month + " "
                + time.getYear() + " "
                + padded(time.getHour(), 2) + ":" + padded(time.getMinute(), 2) + ":" + padded(time.getSecond(), 2)
                + "."
                + padded(Math.floorMod(now, 1000), 3) + " " + LEVEL_MARKS.charAt(level.ordinal()) + " " + message
                + "\n";
        output.accept(line.getBytes(UTF_8));
    }

    private static String padded(int number, int width) {
        String digits = Integer.toString(number);
        return "0".repeat(width - digits.length()) + digits;
    }
}
