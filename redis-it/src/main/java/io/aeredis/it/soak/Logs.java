package io.aeredis.it.soak;

import java.io.IOException;
import java.util.regex.Pattern;

/** Knows the lines that starting, saving and a broken link may log. Any other line is a fault, whatever its level. */
final class Logs {
    private static final String STARTS = """
            Aeredis .* is starting|Running mode=|Server initialized|Ready to accept connections
            DB (loaded from|saved on disk)|Done loading RDB|Reading RDB base file|Removing the history file
            (Creating|Opening) AOF (base|incr) file|Background append only file rewriting (started|scheduled)
            Background AOF rewrite finished successfully|Background (saving|RDB transfer) (started|cancelled)
            Background (AOF rewrite|saving|RDB transfer) terminated with success
            Connecting to MASTER|Master replied to PING|Connection with (master|replica \\S+) lost
            MASTER <-> REPLICA sync started|Killing running AOF rewrite child: it is no longer wanted
            MASTER <-> REPLICA sync: (Finished with success|Flushing|Loading|Master accepted|Swapping|receiving)
            Replica \\S+ asks for synchronization|Replication backlog created|Full resync (from|requested)
            (Trying a|Successful) partial resynchronization|Synchronization with .* succeeded
            Partial resynchronization (request|not accepted|not possible)
            (Starting|Waiting for end of) BGSAVE for SYNC|Diskless rdb transfer, (done|last replica dropped)
            Failed trying to load the MASTER synchronization DB: .*connection lost""";

    private static final Pattern EXPECTED =
            Pattern.compile("\\d+:[MSC] \\d+ \\w+ \\d+ [\\d:.]+ [*#] (" + STARTS.replace('\n', '|') + ")");

    private Logs() {}

    static void check(Node node, Findings findings) throws IOException {
        node.process
                .log()
                .lines()
                .filter(line -> !EXPECTED.matcher(line).lookingAt())
                .forEach(line -> findings.fault(node.name() + " logged: " + line));
    }
}
