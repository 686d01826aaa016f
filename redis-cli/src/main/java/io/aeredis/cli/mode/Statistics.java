package io.aeredis.cli.mode;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;

/** --stat. */
final class Statistics {
    private static final String HEADING = """
            ------- data ------ --------------------- load -------------------- - child -
            keys       mem      clients blocked requests            connections         \s
            """;
    private static final int LINES_PER_HEADING = 20;

    private Statistics() {}

    static void run(Session session, Console console) {
        Probe probe = new Probe(session, console);
        long before = 0;
        for (long line = 0; ; line++) {
            RespValue reply = probe.call("INFO");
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
            Pause.seconds(session.options().intervalOr(1));
        }
    }

    private static String background(String info) {
        boolean saving = Replies.infoField(info, "rdb_bgsave_in_progress") == 1;
        if (Replies.infoField(info, "aof_rewrite_in_progress") == 1) {
            return saving ? "SAVE+AOF" : "AOF";
        }
        return saving ? "SAVE" : Replies.infoField(info, "loading") == 1 ? "LOAD" : "";
    }
}
