package io.aeredis.it.benchmark;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.ServerProcess;
import java.io.IOException;

/** Measures the Lua machine, with a script that computes and one that converts JSON. */
final class Scripts {
    private static final String TWO_CALLS = """
            local count = redis.call('INCR', KEYS[1])
            redis.call('PEXPIRE', KEYS[1], ARGV[1])
            return count
            """;

    private static final String COMPUTE = """
            local names, counts, sum = {}, {}, 0
            for i = 1, 200 do
              names[i] = 'item:' .. i * 7 % 31
            end
            for i, name in ipairs(names) do
              counts[name] = (counts[name] or 0) + 1
              for j = 1, 10 do
                sum = (sum * 31 + i * j + #name) % 1000003
              end
            end
            for name, count in pairs(counts) do
              sum = sum + count * tonumber(name:sub(6))
            end
            return sum + #table.concat(names, ',')
            """;

    private static final String JSON = """
            local job = cjson.decode(ARGV[1])
            job.attempts = job.attempts + 1
            return cjson.encode(job)
            """;

    private static final String JOB =
            "{\"id\":\"__rand_int__\",\"queue\":\"mail\",\"attempts\":2,\"delay\":1.25,\"retry\":true,"
                    + "\"args\":[17,\"someone@example.com\",{\"subject\":\"Welcome\",\"tags\":[\"a\",\"b\",\"c\"]}],"
                    + "\"created\":1700000000123}";

    private Scripts() {}

    static void measure(ServerProcess server, Figures figures) throws IOException {
        // A short pass first, so that the figures are not those of the compiler at work.
        runAll(server, new Figures(), 400_000);
        runAll(server, figures, 2_000_000);
    }

    private static void runAll(ServerProcess server, Figures figures, int requests) throws IOException {
        figures.add("Script that computes", run(server, requests / 50, COMPUTE, "0"));
        figures.add("Script with cjson", run(server, requests / 4, JSON, "0 " + JOB));
    }

    private static Load run(ServerProcess server, int requests, String script, String arguments) throws IOException {
        return Load.run(server, requests, 1_000_000, Scenario.PIPELINE, callOf(server, script, arguments));
    }

    /** Loads a script like that of a rate limiter, and returns the request that runs it. */
    static String callOfTwoCalls(ServerProcess server) throws IOException {
        return callOf(server, TWO_CALLS, "1 hits:__rand_int__ 600000");
    }

    private static String callOf(ServerProcess server, String script, String arguments) throws IOException {
        try (RespClient client = server.connect()) {
            return "EVALSHA " + ((RespValue.Bulk) client.call("SCRIPT", "LOAD", script)).text() + " " + arguments;
        }
    }
}
