package io.aeredis.server.feature.string;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestServer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StringCommandsTest extends CommandTestBase {
    private static final long NOW = TestServer.START_MILLIS;

    @Test
    void relativeTimesAndConditionsPropagateAsTheirOutcome() {
        expectEffects("SET k v NX GET EX 10", "SET k v PXAT " + (NOW + 10_000));
        expectEffects("SET k w NX");
        expectEffects("PSETEX k 5 v", "SET k v PXAT " + (NOW + 5));
        expectEffects("GETEX k EX 1", "PEXPIREAT k " + (NOW + 1000));
        expectEffects("GETEX k PERSIST", "PERSIST k");
        expectEffects("GETEX k PXAT 1", "DEL k");
        expectEffects("INCRBYFLOAT n 0.5", "SET n 0.5 KEEPTTL");
        expectEffects("GETDEL n", "DEL n");
        expectEffects(
                "MSETEX 2 a 1 b 2 PX 7", "MULTI", "SET a 1 PXAT " + (NOW + 7), "SET b 2 PXAT " + (NOW + 7), "EXEC");
    }

    @Test
    void aSetThatReplaysAsItIsPropagatesAsItCame() {
        String time = Long.toString(NOW + 5);
        expectEffects("set k v pxat " + time, "set k v pxat " + time);
        expectEffects("set k v keepttl", "set k v keepttl");
        expectEffects("set k v xx pxat " + time, "SET k v PXAT " + time);
        expectEffects("set k v get keepttl", "SET k v KEEPTTL");
    }

    @Test
    void setComparesOnRequest() {
        client.expect("SET k a IFEQ a", "nil").expect("SET k a IFNE a", "+OK").expect("SET k b IFNE a GET", "a");
        client.expect("SET k c IFEQ a GET", "a").expect("GET k", "c").expect("SET k d IFEQ c NX", SYNTAX_ERROR);
        client.run("SADD s m").expect("SET s v IFEQ m", WRONG_TYPE);
    }

    @Test
    void deletesCompareOnRequest() {
        client.run("MSET a 1 b 1 c 1", "SADD s m");
        client.expect("DELEX a IFEQ 2", ":0")
                .expect("DELEX a IFNE 1", ":0")
                .expect("DELEX a IFEQ 1", ":1")
                .expect("DELEX a IFNE 1", ":0");
        client.expect("DELIFEQ b 2", ":0").expect("DELIFEQ b 1", ":1").expect("DELIFEQ s m", WRONG_TYPE);
        client.expect("DELEX s IFEQ m", "-ERR Key should be of string type if conditions are specified")
                .expect("DELEX s", ":1");
        expectEffects("DELEX c IFNE 2", "DEL c");
    }

    @Test
    void msetexSetsAllOrNone() {
        client.expect("MSETEX 2 a 1 b 2 XX", ":0")
                .expect("MSETEX 2 a 1 b 2 EX 5 NX", ":1")
                .expect("MSETEX 2 b 3 c 3 NX", ":0");
        client.expect("MSETEX 1 a 9 KEEPTTL", ":1").expect("TTL a", ":5").expect("MGET a b c", "[9, 2, nil]");
        client.expect("MSETEX 2 a 1", "-ERR wrong number of key-value pairs").expect("MSETEX 1 a 1 GET", SYNTAX_ERROR);
        client.expect("COMMAND GETKEYS MSETEX 2 a 1 b 2 NX", "[a, b]");
    }

    @ParameterizedTest
    @CsvSource({
        "SET k 12, int",
        "SET k 012, embstr",
        "INCR k, int",
        "INCRBYFLOAT k 1, embstr",
        "SETRANGE k 0 1, raw",
        "APPEND k 1, int"
    })
    void theEncodingIsWhatRedisWouldSay(String command, String encoding) {
        client.run(command).expect("OBJECT ENCODING k", encoding);
    }

    @Test
    void reusedMemoryNeverShowsThroughPadding() {
        client.run("SET k " + "x".repeat(40), "DEL k", "SETRANGE k 39 y").expect("GET k", "\0".repeat(39) + "y");
    }

    @Test
    void aStringCannotOutgrowTheLimit() {
        client.run("CONFIG SET proto-max-bulk-len 1mb", "SETRANGE k 1048575 x");
        client.expect("APPEND k y", "-ERR string exceeds maximum allowed size (proto-max-bulk-len)")
                .expect("STRLEN k", ":1048576");
    }
}
