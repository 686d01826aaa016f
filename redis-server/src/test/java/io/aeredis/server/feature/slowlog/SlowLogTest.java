package io.aeredis.server.feature.slowlog;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class SlowLogTest extends CommandTestBase {
    @Test
    void entriesAreShortenedAndHoldNoSecret() {
        client.run("CLIENT SETNAME me", "CONFIG SET slowlog-log-slower-than 0 slowlog-max-len 4");
        client.run("SET k " + "x".repeat(130), "RPUSH l" + " e".repeat(40), "ACL SETUSER u >hunter2");
        client.call("AUTH u hunter2");
        String log = client.call("SLOWLOG GET -1");
        assertTrue(
                log.matches("\\[\\[:4, :1700000000, :\\d+, \\[AUTH, \\(redacted\\), \\(redacted\\)], [\\d.]+:\\d+,"
                        + " me].*"),
                log);
        assertTrue(
                log.contains("x".repeat(128) + "... (2 more bytes)]") && log.contains("... (11 more arguments)]"), log);
        assertFalse(log.contains("hunter2"), log);
        client.expect("SLOWLOG LEN", ":4").expect("SLOWLOG GET -2", "-ERR count should be greater than or equal to -1");
    }

    @Test
    void aBlockedCommandCountsOnceAndWithoutItsWait() {
        client.run("CONFIG SET slowlog-log-slower-than 0").expect("BLPOP l 0.5", "nil[]");
        Matcher entry = Pattern.compile(":(\\d+), \\[BLPOP").matcher(client.call("SLOWLOG GET"));
        assertTrue(entry.find());
        long micros = Long.parseLong(entry.group(1));
        assertTrue(micros > 0 && micros < 500_000, entry.group());
        assertFalse(entry.find());
        assertTrue(client.info("cmdstat_blpop").startsWith("calls=1,usec=" + micros + ","));
    }
}
