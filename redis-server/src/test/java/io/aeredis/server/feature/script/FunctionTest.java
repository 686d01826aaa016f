package io.aeredis.server.feature.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FunctionTest extends CommandTestBase {
    private static String load(String library, String body) {
        return "FUNCTION LOAD \"#!lua name=" + library + "\\n" + body + "\"";
    }

    private static String returning(String function, String result) {
        return "redis.register_function('" + function + "', function(keys, args) return " + result + " end)";
    }

    @Test
    void aFunctionGetsItsKeysAndArgumentsAndKeepsItsUpvalues() {
        client.expect(
                        load(
                                "lib",
                                "local n = 0 local function count() n = n + 1 return n end "
                                        + returning("echo", "{keys[1], args[1], count()}")),
                        "lib")
                .expect("FCALL echo 1 k v", "[k, v, :1]")
                .expect("FCALL ECHO 1 k v", "[k, v, :2]")
                .expect("FCALL_RO echo 0", "-ERR Can not execute a script with write flag using *_ro command.")
                .expect("FUNCTION DELETE lib", "+OK")
                .expect("FCALL echo 0", "-ERR Function not found");
    }

    @Test
    void aFailedLoadChangesNothing() {
        client.run(load("one", returning("f", "1")))
                .expect(load("one", returning("g", "2")), "-ERR Library 'one' already exists")
                .expect(load("two", returning("g", "2") + returning("f", "3")), "-ERR Function f already exists")
                .expect(load("two", "return"), "-ERR No functions registered")
                .expect(load("two", "while true do end"), "-ERR Error registering functions: ERR FUNCTION LOAD timeout")
                .expect("FCALL f 0", ":1")
                .expect("FCALL g 0", "-ERR Function not found");
        assertTrue(client.call(load("two", "redis.call('ping')")).contains("nonexistent global variable 'call'"));
    }

    @Test
    void listsDescriptionsAndFlags() {
        client.run(load(
                        "lib",
                        "redis.register_function{function_name = 'f', callback = function() end,"
                                + " description = 'Does little', flags = {'no-writes'}}"))
                .expect(
                        "FUNCTION LIST LIBRARYNAME l*",
                        "[[library_name, lib, engine, LUA, functions,"
                                + " [[name, f, description, Does little, flags, [+no-writes]]]]]")
                .expect("FUNCTION LIST LIBRARYNAME x*", "[]")
                .expect("FCALL_RO f 0", "nil");
    }

    @Test
    void aDumpRestoresUnderEachPolicy() {
        client.run(load("one", returning("f", "1")));
        String restore = "FUNCTION RESTORE "
                + QuotedWords.quote(client.call("FUNCTION DUMP").getBytes(ISO_8859_1));
        client.run(load("two", returning("g", "2")))
                .expect(restore, "-ERR Library one already exists")
                .expect(restore + " REPLACE", "+OK")
                .expect("FCALL g 0", ":2")
                .expect(restore + " FLUSH", "+OK")
                .expect("FCALL g 0", "-ERR Function not found")
                .expect("FCALL f 0", ":1")
                .expect("FUNCTION RESTORE nonsense", "-ERR DUMP payload version or checksum are wrong");
    }

    @ParameterizedTest
    @CsvSource({"no, yes, SAVE", "yes, yes, PING", "yes, yes, BGREWRITEAOF", "yes, no, BGREWRITEAOF"})
    void librariesOutliveARestart(String logs, String preamble, String command, @TempDir Path folder) {
        String[] settings = {"dir", folder.toString(), "appendonly", logs, "aof-use-rdb-preamble", preamble};
        try (TestServer first = new TestServer(settings)) {
            TestClient writer = first.connect().run(load("lib", returning("f", "7")), command);
            TestServer.await(() -> writer.info("aof_rewrite_in_progress").equals("0"));
        }
        try (TestServer second = new TestServer(settings)) {
            second.connect().expect("FCALL f 0", ":7");
        }
    }
}
