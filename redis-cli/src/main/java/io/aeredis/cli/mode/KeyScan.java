package io.aeredis.cli.mode;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Interruption;
import io.aeredis.cli.io.Pause;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.IOException;
import java.util.List;

/** Walks the keyspace with SCAN. */
final class KeyScan {
    private static final int SCANS_PER_PAUSE = 100;
    private static final int KEYS_PER_NOTE = 1_000_000;

    private final Session session;
    private final Console console;
    private final Options options;
    private String cursor = "0";

    KeyScan(Session session, Console console) {
        this.session = session;
        this.console = console;
        options = session.options();
    }

    void list() throws IOException {
        long listed = 0;
        do {
            for (String key : next()) {
                console.println(options.style() == Option.TYPED ? QuotedWords.quote(key) : key);
                listed++;
            }
            console.flush();
            if (!console.outputIsTerminal() && console.wantsProgress()) {
                console.progress(listed + " keys");
            }
            Pause.seconds(options.intervalOr(0));
        } while (!cursor.equals("0"));
        console.clearProgress();
    }

    /** Ctrl-C ends a survey early, with a summary of what it has seen. */
    void survey(Survey survey) throws IOException {
        try (Interruption interruption = Interruption.watch()) {
            walk(survey, Replies.number(ask("Couldn't determine DBSIZE: ", "DBSIZE")), interruption);
            survey.summarize();
            console.flush();
        }
    }

    private void walk(Survey survey, long total, Interruption interruption) throws IOException {
        console.show("\n# Scanning the entire keyspace to find " + survey.subject() + " as well as\n"
                + "# average sizes per key type.  You can use -i 0.1 to sleep 0.1 sec\n"
                + "# per 100 SCAN commands (not usually needed).\n\n");
        long sampled = 0;
        long scans = 0;
        String prefix;
        do {
            prefix = "[" + Numbers.percent(sampled, total) + "] ";
            long notes = sampled / KEYS_PER_NOTE;
            sampled += survey.examine(next(), prefix);
            if (sampled / KEYS_PER_NOTE > notes) {
                console.println(prefix + "Sampled " + (notes + 1) * KEYS_PER_NOTE + " keys so far");
            }
            console.flush();
            if (console.wantsProgress()) {
                console.progress(prefix + sampled + " of " + total + " keys");
            }
            if (++scans % SCANS_PER_PAUSE == 0) {
                Pause.seconds(options.intervalOr(0));
            }
        } while (!cursor.equals("0") && !interruption.isRequested());
        console.println("\n-------- summary -------\n\n" + (interruption.isRequested() ? prefix : "") + "Sampled "
                + sampled + " keys in the keyspace!");
    }

    private List<String> next() throws IOException {
        List<RespValue> reply = Replies.items(ask(
                "SCAN error: ",
                "SCAN",
                cursor,
                "MATCH",
                options.text(Option.PATTERN),
                "COUNT",
                options.text(Option.COUNT)));
        if (reply.size() != 2) {
            throw new Abort("Invalid element count from SCAN!");
        }
        cursor = Replies.text(reply.get(0));
        return Replies.texts(reply.get(1));
    }

    private RespValue ask(String complaint, String... command) throws IOException {
        RespValue reply = session.call(command);
        if (reply instanceof RespValue.Failure failure) {
            throw new Abort(complaint + failure.text());
        }
        return reply;
    }
}
