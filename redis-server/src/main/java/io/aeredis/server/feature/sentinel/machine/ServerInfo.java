package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A reply to INFO. A field that is missing or damaged has its default. */
final class ServerInfo {
    static final ServerInfo NONE = new ServerInfo("");

    private static final Pattern REPLICA =
            Pattern.compile("^slave\\d+:ip=([^,\\s]+),port=(\\d{1,5})\\b", Pattern.MULTILINE);
    private static final long DEFAULT_PRIORITY = 100;

    /** A replica that a master lists. */
    record Listed(String host, int port) {}

    private final String text;
    private final Map<String, String> fields = new HashMap<>();

    ServerInfo(String text) {
        this.text = text;
        text.lines()
                .map(line -> line.split(":", 2))
                .filter(pair -> pair.length == 2)
                .forEach(pair -> fields.put(pair[0], pair[1]));
    }

    String text() {
        return text;
    }

    String runId() {
        return fields.getOrDefault("run_id", "");
    }

    boolean hasRole() {
        return fields.containsKey("role");
    }

    boolean isMaster() {
        return "master".equals(fields.get("role"));
    }

    List<Listed> replicas() {
        return REPLICA.matcher(text)
                .results()
                .map(line -> new Listed(line.group(1), Integer.parseInt(line.group(2))))
                .filter(replica -> replica.port() > 0 && replica.port() <= Option.MAX_PORT)
                .toList();
    }

    String masterHost() {
        return fields.getOrDefault("master_host", "?");
    }

    int masterPort() {
        return (int) number("master_port", 0);
    }

    boolean isLinkUp() {
        return "up".equals(fields.get("master_link_status"));
    }

    /** Returns 0 while the link is up, and less if it has never been. */
    long linkDownMillis() {
        return 1000 * number("master_link_down_since_seconds", 0);
    }

    long priority() {
        return number("slave_priority", DEFAULT_PRIORITY);
    }

    long offset() {
        return number("slave_repl_offset", 0);
    }

    boolean isAnnounced() {
        return number("replica_announced", 1) != 0;
    }

    private long number(String name, long otherwise) {
        long number = Longs.parse(Slice.of(fields.getOrDefault(name, "")));
        return number == Longs.INVALID ? otherwise : number;
    }
}
