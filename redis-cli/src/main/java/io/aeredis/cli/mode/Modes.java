package io.aeredis.cli.mode;

import io.aeredis.cli.connection.Download;
import io.aeredis.cli.connection.Replication;
import io.aeredis.cli.connection.Runner;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Lines;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Starts the mode that the options chose. */
public final class Modes {
    private Modes() {}

    /** Returns the exit status. */
    public static int run(Options options, Session session, Console console) throws IOException {
        if (options.mode() == Option.INTRINSIC_LATENCY) {
            IntrinsicLatency.run(options.number(Option.INTRINSIC_LATENCY), console);
            return 0;
        }
        if (!session.connect() || !session.isGreeted()) {
            return 1;
        }
        switch (options.mode()) {
            case LATENCY, LATENCY_HISTORY -> new Latency(session, console).run();
            case LATENCY_DISTRIBUTION -> new LatencyDistribution(session, console).run();
            case STAT -> Statistics.run(session, console);
            case LRU_TEST -> new CacheTrial(session, console).run();
            case REPLICA -> replicate(session, console);
            case RDB -> new Download(session, console).everything(options.text(Option.RDB));
            case FUNCTIONS_RDB -> new Download(session, console).functions(options.text(Option.FUNCTIONS_RDB));
            case BIG_KEYS, MEMORY_KEYS, MEMORY_SAMPLES ->
                new KeyScan(session, console).survey(new BigKeys(session, console));
            case HOT_KEYS -> new KeyScan(session, console).survey(new HotKeys(session, console));
            case SCAN -> new KeyScan(session, console).list();
            case PIPE -> {
                return new BulkLoad(session, console).run();
            }
            default -> {
                return new Runner(session, console, false).runToEnd(eval(options), options.number(Option.REPEAT));
            }
        }
        return 0;
    }

    private static void replicate(Session session, Console console) throws IOException {
        Replication replication = new Replication(session, console);
        replication.configure("capa", "eof");
        replication.configure("rdb-filter-only", "");
        session.client().send(List.of("SYNC"));
        replication.printStream();
    }

    private static List<String> eval(Options options) {
        List<String> command = new ArrayList<>(options.words());
        int keys = command.contains(",") ? command.indexOf(",") : command.size();
        command.remove(",");
        command.addAll(0, List.of("EVAL", Lines.readFile(options.text(Option.EVAL)), Integer.toString(keys)));
        return command;
    }
}
