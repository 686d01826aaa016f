package io.aeredis.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.ae.resp.RespValue.Aggregate;
import io.aeredis.it.Installed;
import io.aeredis.it.ServerProcess;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Compares what COMMAND INFO says about each command that both servers have. */
class DeclarationsIT {
    /** DEBUG has declared subcommands only here; the arity or the flags of the others changed after 7.0. */
    private static final Set<String> EXCUSED = Set.of(
            "debug",
            "command|getkeys",
            "command|getkeysandflags",
            "zrank",
            "zrevrank",
            "blmove",
            "blpop",
            "brpop",
            "brpoplpush",
            "bzpopmax",
            "bzpopmin",
            "wait",
            "cluster|shards",
            "cluster|slots");

    @Test
    void arityFlagsKeysAndCategoriesAreRediss() throws IOException {
        try (ServerProcess redis = new ServerProcess(Installed.program("redis-server"));
                RedisServer aeredis = RedisServer.builder().start();
                RespClient expected = redis.connect();
                RespClient actual = ServerProcess.connect(aeredis.port())) {
            expected.call("HELLO", "3");
            actual.call("HELLO", "3");
            List<String> differences = new ArrayList<>();
            int compared = 0;
            for (RespValue listed : ((Aggregate) actual.call("COMMAND", "LIST")).items()) {
                String name = ((RespValue.Bulk) listed).text();
                List<RespValue> wanted = describe(expected, name);
                if (!wanted.isEmpty() && !EXCUSED.contains(name)) {
                    compared++;
                    if (!wanted.equals(describe(actual, name))) {
                        differences.add(name + ": " + wanted + " but " + describe(actual, name));
                    }
                }
            }
            assertEquals("", String.join("\n", differences));
            assertTrue(compared > 200, compared + " commands");
        }
    }

    /** Returns the name, arity, flags, first key, last key, step and categories; nothing for an unknown command. */
    private static List<RespValue> describe(RespClient client, String name) throws IOException {
        RespValue info =
                ((Aggregate) client.call("COMMAND", "INFO", name)).items().get(0);
        return info instanceof Aggregate fields ? fields.items().subList(0, 7) : List.of();
    }
}
