package io.aeredis.cli.mode;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.IOException;
import java.util.LongSummaryStatistics;

/** --stat and --latency, which ask the same thing again and again, and outlast a restart of the server. */
final class Watch {
    private static final String HEADING = """
            ------- data ------ --------------------- load -------------------- - child -
            keys       mem      clients blocked requests            connections         \s
            """;
    private static final int LINES_PER_HEADING = 20;
    private static final double SAMPLE_SECONDS = 0.01;
    private static final double HISTORY_SECONDS = 15;

    private final Session session;
    private final Console console;
    private final Options options;

    Watch(Session session, Console console) {
        this.session = session;
        this.console = console;
        options = session.options();
    }

    void statistics() {
        long before = 0;
        for (long line = 0; ; line++) {
            RespValue reply = insist("INFO");
            String info = Replies.text(reply);
            if (reply instanceof RespValue.Failure) {
                throw new Abort("ERROR: " + info);
            }
            long keys = info.lines()
                    .mapToLong(field -> Replies.infoField(field, "db\\d+:keys"))
                    .sum();
            long requests = Replies.infoField(info, "total_commands_processed");
            console.print(line % LINES_PER_HEADING == 0 ? HEADING : "");
            console.show(String.format(
                            "%-11s%-8s %-8s%-8s%-19s %-12s%s",
                            keys,
                            Numbers.bytes(Replies.infoField(info, "used_memory")),
                            Replies.infoField(info, "connected_clients"),
                            Replies.infoField(info, "blocked_clients"),
                            requests + " (+" + (before == 0 ? 0 : requests - before) + ")",
                            Replies.infoField(info, "total_connections_received"),
                            background(info))
                    + "\n");
            before = requests;
            Pause.seconds(options.intervalOr(1));
        }
    }

    void latency() {
        boolean history = options.has(Option.LATENCY_HISTORY);
        boolean live = options.style() == Option.TYPED;
        double period = options.intervalOr(history ? HISTORY_SECONDS : 1);
        LongSummaryStatistics millis = new LongSummaryStatistics();
        long periodStart = System.nanoTime();
        // The first exchange loads classes, which is not the server's doing.
        insist("PING");
        while (true) {
            long start = System.nanoTime();
            insist("PING");
            long end = System.nanoTime();
            // Counts the clock's ticks, so that on average a fraction of a millisecond is not lost.
            millis.accept(Math.floorDiv(end, 1_000_000) - Math.floorDiv(start, 1_000_000));
            double elapsed = (end - periodStart) / 1e9;
            if (live || history || elapsed > period) {
                console.show(report(millis));
            }
            if (elapsed > period && history) {
                console.show(" -- " + Numbers.fixed(elapsed) + " seconds range\n");
                millis = new LongSummaryStatistics();
                periodStart = System.nanoTime();
            } else if (elapsed > period && !live) {
                return;
            }
            Pause.seconds(SAMPLE_SECONDS);
        }
    }

    private String report(LongSummaryStatistics millis) {
        String layout = switch (options.style()) {
            case TYPED -> "\033[0G\033[2Kmin: %s, max: %s, avg: %s (%s samples)";
            case CSV -> "%s,%s,%s,%s\n";
            case RAW -> "%s %s %s %s\n";
            default -> "{\"min\": %s, \"max\": %s, \"avg\": %s, \"count\": %s}\n";
        };
        return String.format(
                layout, millis.getMin(), millis.getMax(), Numbers.fixed(millis.getAverage()), millis.getCount());
    }

    private static String background(String info) {
        boolean saving = Replies.infoField(info, "rdb_bgsave_in_progress") == 1;
        if (Replies.infoField(info, "aof_rewrite_in_progress") == 1) {
            return saving ? "SAVE+AOF" : "AOF";
        }
        return saving ? "SAVE" : Replies.infoField(info, "loading") == 1 ? "LOAD" : "";
    }

    private RespValue insist(String command) {
        for (int tries = 1; ; tries++) {
            try {
                if (session.connectQuietly()) {
                    RespValue reply = session.call(command);
                    console.print(tries > 1 ? "\r\033[0K" : "");
                    return reply;
                }
            } catch (IOException e) {
                session.close();
            }
            console.show("\r\033[0KReconnecting... " + tries + "\r");
            Pause.seconds(1);
        }
    }
}
