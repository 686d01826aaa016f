package io.aeredis.server.feature.transaction;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TransactionTest extends CommandTestBase {
    @Test
    void anErrorAtRunTimeDoesNotStopTheRest() {
        client.run("MULTI", "SET k v", "INCR k", "SADD s m");
        expectEffects("PING");
        client.expect("EXEC", "[+OK, " + NOT_AN_INTEGER + ", :1, +PONG]");
        assertEquals(List.of("MULTI", "SET k v", "SADD s m", "EXEC"), server.takeEffects());
    }

    @ParameterizedTest
    @ValueSource(strings = {"NOSUCH", "GET", "SHUTDOWN"})
    void aRejectedCommandAbortsTheTransaction(String command) {
        client.run("MULTI", "SET k v").call(command);
        client.expect("EXEC", "-EXECABORT Transaction discarded because of previous errors.")
                .expect("EXISTS k", ":0");
    }

    @ParameterizedTest
    @CsvSource({
        "SET k w, false",
        "DEL k, false",
        "EXPIRE k 100, false",
        "FLUSHALL, false",
        "SWAPDB 0 1, false",
        "RENAME k x, false",
        "SET missing v, false",
        "GET k, true",
        "SET other v, true",
        "SETNX k w, true",
        "DEL missing, true",
        "SWAPDB 1 2, true"
    })
    void onlyAChangeBreaksAWatch(String command, boolean runs) {
        client.run("SET k v", "WATCH k missing");
        server.connect().run(command);
        client.run("MULTI", "PING").expect("EXEC", runs ? "[+PONG]" : "nil[]");
        client.run("MULTI", "PING").expect("EXEC", "[+PONG]");
    }

    @Test
    void expiryBreaksAWatchOnlyIfTheKeyWasAlive() {
        client.run("DEBUG SET-ACTIVE-EXPIRE 0", "SET k v PX 10", "WATCH k", "MULTI");
        server.advanceMillis(11);
        client.expect("EXEC", "nil[]").run("WATCH k", "GET k", "MULTI").expect("EXEC", "[]");
    }
}
