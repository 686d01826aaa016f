package io.aeredis.it.benchmark;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;

/**
 * How the server's own time for a command grows from collections of 100,000 elements to 1,000,000. Constant and
 * logarithmic commands should stay near 1, cache misses aside, and linear ones near 10.
 */
final class Growth {
    private static final int SMALL = 100_000;
    private static final int LARGE = 1_000_000;
    private static final int CHEAP_CALLS = 30_000;
    private static final int LINEAR_CALLS = 5;
    private static final Pattern STATS = Pattern.compile("cmdstat_(\\S+):calls=(\\d+),usec=(\\d+)");

    /** In these, # is a random element and @ the size. Commands after a semicolon undo the first, and count too. */
    private static final List<String> CHEAP = List.of(
            "LPUSH l x;RPOP l",
            "LMOVE l l LEFT RIGHT",
            "LINDEX l -1;LSET l 0 x;LLEN l",
            "LRANGE l -10 -1;LTRIM l 0 -1",
            "SREM s m#;SADD s m#",
            "SISMEMBER s m#;SCARD s",
            "SRANDMEMBER s 5",
            "SSCAN s #",
            "SINTERCARD 2 s s LIMIT 5",
            "HDEL h m#;HSET h m# 1",
            "HINCRBY h m# 1;HGET h m#",
            "HRANDFIELD h 5 WITHVALUES",
            "HSCAN h #",
            "ZREM z m#;ZADD z # m#",
            "ZRANK z m#;ZSCORE z m#",
            "ZCOUNT z 0 #",
            "ZRANGE z # #",
            "ZRANGEBYSCORE z # +inf LIMIT 0 5",
            "ZPOPMAX z;ZADD z @ top",
            "ZREMRANGEBYSCORE z # #;ZADD z # m#",
            "ZRANDMEMBER z 5",
            "ZSCAN z #",
            "XRANGE x #-1 + COUNT 5",
            "XREVRANGE x #-1 - COUNT 5",
            "XCLAIM x g c 0 #-1",
            "XPENDING x g #-1 + 5",
            "XAUTOCLAIM x g c 0 #-1 COUNT 5",
            "XPENDING x g;XLEN x",
            "XACK x g #-1;XCLAIM x g c 0 #-1 FORCE",
            "RENAME z other;RENAME other z",
            "EXPIRE b 1000;PERSIST b",
            "SETBIT b # 1;GETRANGE b # #");

    private static final List<String> LINEAR = List.of(
            "LPOS l absent;LREM l 0 absent",
            "LINSERT l BEFORE absent x",
            "SUNIONSTORE out s s",
            "SINTERSTORE out s s",
            "SDIFFSTORE out s other",
            "ZUNIONSTORE out 2 z s",
            "ZRANGESTORE out z 0 -1",
            "SORT l ALPHA STORE out",
            "COPY h out REPLACE",
            "COPY x out REPLACE",
            "HGETALL h");

    private Growth() {}

    static void measure(ServerProcess server, Figures figures) throws IOException {
        fill(server, 0, SMALL);
        // The first pass is for the compiler.
        timeAll(server, SMALL);
        Map<String, Double> small = timeAll(server, SMALL);
        fill(server, SMALL, LARGE);
        timeAll(server, LARGE)
                .forEach((commands, micros) -> figures.add("Growth of " + commands, micros / small.get(commands)));
    }

    private static void fill(ServerProcess server, int from, int to) throws IOException {
        for (String command :
                List.of("RPUSH l m#", "SADD s m#", "HSET h m# 1", "ZADD z # m#", "XADD x #-1 f v", "APPEND b x")) {
            Load.send(server, to - from, n -> command.replace("#", Integer.toString(from + n)));
        }
        if (from == 0) {
            Load.send(server, 1, n -> "XGROUP CREATE x g 0");
        }
        Load.send(server, (to - from) / 100, n -> "XREADGROUP GROUP g c COUNT 100 STREAMS x >");
    }

    private static Map<String, Double> timeAll(ServerProcess server, int size) throws IOException {
        Map<String, Double> micros = new LinkedHashMap<>();
        for (String commands : CHEAP) {
            micros.put("`" + commands + "`", time(server, commands, size, CHEAP_CALLS));
        }
        for (String commands : LINEAR) {
            micros.put("`" + commands + "` (linear)", time(server, commands, size, LINEAR_CALLS));
            Load.send(server, 1, n -> "DEL out");
        }
        return micros;
    }

    private static double time(ServerProcess server, String commands, int size, int repeats) throws IOException {
        String[] steps = commands.replace("@", Integer.toString(size)).split(";", -1);
        int[] elements = new Random(1).ints(repeats, 0, size).toArray();
        try (RespClient client = server.connect()) {
            client.call("CONFIG", "RESETSTAT");
            Load.send(
                    server,
                    repeats * steps.length,
                    n -> steps[n % steps.length].replace("#", Integer.toString(elements[n / steps.length])));
            return STATS.matcher(((RespValue.Bulk) client.call("INFO", "commandstats")).text())
                    .results()
                    .filter(stats -> !stats.group(1).startsWith("config"))
                    .mapToDouble(stats -> Long.parseLong(stats.group(3)))
                    .sum();
        }
    }
}
