package io.aeredis.server.feature.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.io.IOException;
import java.net.Socket;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScriptTest extends CommandTestBase {
    private static final String BUSY =
            "-BUSY Redis is busy running a script. You can only call SCRIPT KILL or SHUTDOWN NOSAVE.";

    private String eval(String script) {
        return client.call("EVAL \"" + script + "\" 0");
    }

    private TestClient busyWith(String script) {
        client.run("CONFIG SET busy-reply-threshold 1");
        TestClient caller = server.connect();
        caller.send("EVAL \"" + script + "\" 0");
        TestServer.await(() -> client.call("PING").equals(BUSY));
        return caller;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            return {1, 2.9, 'x', true, false, nil, 7} | [:1, :2, x, :1, nil] | [:1, :2, x, :1, nil]
            return {ok = 'fine'}                      | +fine                | +fine
            return {err = 'MINE no'}                  | -MINE no             | -MINE no
            return {1, {err = 'MINE no'}}             | [:1, -MINE no]       | [:1, -MINE no]
            return {double = 1.5}                     | 1.5                  | ,1.5
            return {map = {a = 1}}                    | [a, :1]              | {a, :1}
            return {set = {a = true}}                 | [a]                  | ~[a]
            redis.setresp(3) return false             | :0                   | Bool[value=false]
            return redis.call('echo', 2^53)           | 9007199254740992     | 9007199254740992
            return redis.call('echo', 0.1 + 0.2)      | 0.30000000000000004  | 0.30000000000000004
            return redis.call('blpop', 'none', 0)     | nil                  | nil
            """)
    void convertsResults(String script, String inResp2, String inResp3) {
        assertEquals(inResp2, eval(script));
        client.run("HELLO 3");
        assertEquals(inResp3, eval(script));
    }

    @Test
    void anErrorNamesTheScriptAndLine() {
        client.run("SET k v");
        String digest = client.call("SCRIPT LOAD \"\\nreturn redis.call('incr', KEYS[1])\"");
        client.expect(
                "EVALSHA " + digest.toUpperCase(Locale.ROOT) + " 1 k",
                NOT_AN_INTEGER + " script: " + digest + ", on @user_script:2.");
        assertEquals("count=1", client.info("errorstat_ERR"));
        assertEquals("-ERR Error compiling script (new function): user_script:1: '=' expected near '<eof>'", eval("x"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            x = 1                                                    | Attempt to modify a readonly table
            rawset(string, 'x', 1)                                   | Attempt to modify a readonly table
            table.insert(math, 1)                                    | Attempt to modify a readonly table
            getmetatable('').__index = 1                             | Attempt to modify a readonly table
            setfenv(0, {})                                           | cannot change environment
            return io                                                | nonexistent global variable 'io'
            os.execute('true')                                       | attempt to call field 'execute'
            redis.call('eval', 'return 1', 0)                        | not allowed from script
            redis.call('xread', 'block', 1, 'streams', 's', '$')     | not allowed with BLOCK option
            local function f() return 1 + f() end f()                | stack overflow
            local function f() ('x'):gsub('.', f) end f()            | C stack overflow
            local function f() coroutine.wrap(f)() end f()           | C stack overflow
            assert(loadstring('return ' .. ('('):rep(1000)))         | too many syntax levels
            ('a'):rep(5000):match(('a?'):rep(5000))                  | pattern too complex
            cjson.decode_max_depth(1e9) cjson.decode(('['):rep(1e6)) | too many nested data structures
            cmsgpack.unpack(string.char(145):rep(1e5))               | stack overflow
            return ('x'):rep(2^20):rep(2^20)                         | not enough memory
            """)
    void aScriptCannotEscapeOrEndTheServer(String script, String error) {
        String reply = eval(script);
        assertTrue(reply.startsWith("-ERR") && reply.contains(error), reply);
        assertEquals(":1", eval("return 1"));
    }

    @Test
    void aReplyThatHoldsItselfIsCutOff() throws IOException {
        try (Socket raw = new Socket("127.0.0.1", server.port())) {
            raw.getOutputStream().write("EVAL 'local t = {} t[1] = t return t' 0\r\nQUIT\r\n".getBytes(ISO_8859_1));
            assertEquals(
                    "*1\r\n".repeat(1000) + "-ERR reached lua stack limit\r\n+OK\r\n",
                    new String(raw.getInputStream().readAllBytes(), ISO_8859_1));
        }
    }

    @Test
    void effectsPropagateTogether() {
        client.run("SADD s only");
        expectEffects(
                "EVAL \"redis.call('spop', 's') redis.call('set', 'k', 1) error('late')\" 0",
                "MULTI",
                "SREM s only",
                "set k 1",
                "EXEC");
        expectEffects(
                "EVAL \"redis.set_repl(redis.REPL_NONE) redis.call('incr', 'k')"
                        + " redis.set_repl(redis.REPL_AOF) redis.call('del', 'k')\" 0",
                "del k");
        expectEffects("EVAL \"redis.set_repl(redis.REPL_REPLICA) redis.call('incr', 'k')\" 0");
        expectEffects("INCR k", "INCR k");
    }

    @Test
    void selectingInAScriptLeavesTheCallerWhereItWas() {
        eval("redis.call('select', 1) redis.call('set', 'k', 'v')");
        client.expect("EXISTS k", ":0").run("SELECT 1").expect("EVAL \"return redis.call('get', 'k')\" 0", "v");
    }

    @Test
    void flagsKeepAScriptFromWriting() {
        String write = "redis.call('set', 'k', 1)";
        assertTrue(client.call("EVAL_RO \"" + write + "\" 0").contains("not allowed from read-only scripts"));
        assertTrue(eval("#!lua flags=no-writes\\n" + write).contains("not allowed from read-only scripts"));
        client.expect(
                        "EVAL_RO \"#!lua\\nreturn 1\" 0",
                        "-ERR Can not execute a script with write flag using *_ro command.")
                .expect("EXISTS k", ":0");
        assertEquals("-ERR Unexpected flag in script shebang: fast", eval("#!lua flags=fast\\nreturn 1"));
    }

    @Test
    void onlyScriptsThatEvalBroughtAreEvicted() {
        String kept = client.call("SCRIPT LOAD \"return 'kept'\"");
        String first = eval("return redis.sha1hex('return 0')");
        for (int i = 0; i < 600; i++) {
            assertEquals(":" + i, eval("return " + i));
        }
        client.expect("SCRIPT EXISTS " + kept + " " + first, "[:1, :0]");
        assertEquals("501", client.info("number_of_cached_scripts"));
        client.run("SCRIPT FLUSH").expect("EVALSHA " + kept + " 0", "-NOSCRIPT No matching script. Please use EVAL.");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "while true do end",
                "local function f() return f() end f()",
                "while true do pcall(function() repeat until false end) end",
                "coroutine.resume(coroutine.create(function() for i = 1, math.huge do end end))",
                "('a'):rep(100):match(('.*'):rep(20) .. 'b')",
                "while true do redis.call('ping') end"
            })
    void aSlowScriptCanBeKilled(String script) {
        TestClient caller = busyWith(script);
        caller.send("ECHO later");
        client.expect("FUNCTION KILL", BUSY).expect("SHUTDOWN", BUSY).expect("SCRIPT KILL", "+OK");
        assertTrue(caller.read().startsWith("-ERR Script killed by user with SCRIPT KILL..."));
        assertEquals("later", caller.read());
        client.expect("PING", "+PONG").expect("SCRIPT KILL", "-NOTBUSY No scripts in execution right now.");
    }

    @Test
    void aScriptThatHasWrittenEndsOnlyWithTheServerAndPropagatesNothing() {
        try (TestServer own = new TestServer("busy-reply-threshold", "1")) {
            own.connect().send("EVAL \"redis.call('set', 'k', 1) while true do end\" 0");
            TestClient other = own.connect();
            TestServer.await(() -> other.call("SCRIPT KILL").startsWith("-UNKILLABLE"));
            other.send("SHUTDOWN NOSAVE");
            other.expectClosed();
            own.close();
            assertEquals(List.of(), own.takeEffects());
        }
    }

    @Test
    void closingAnEmbeddedServerEndsItsScript() {
        TestServer own = new TestServer("busy-reply-threshold", "1");
        own.connect().send("EVAL \"redis.call('set', 'k', 1) while true do end\" 0");
        TestClient other = own.connect();
        TestServer.await(() -> other.call("PING").equals(BUSY));
        own.close();
        assertEquals(List.of(), own.takeEffects());
    }

    @Test
    void theDebuggerIsRefused() {
        client.expect("SCRIPT DEBUG YES", "-ERR The Lua debugger is not supported by this server")
                .expect("SCRIPT DEBUG NO", "+OK");
    }
}
