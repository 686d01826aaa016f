package io.aeredis.server.feature.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.info.Version;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Properties;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ObserveCommandsTest extends CommandTestBase {
    @Test
    void infoReadsAsPropertiesInRedissOrder() throws IOException {
        client.run("SET k v", "GET k", "GET missing");
        String text = client.call("INFO");
        Properties fields = new Properties();
        fields.load(new ByteArrayInputStream(text.getBytes(ISO_8859_1)));
        assertEquals(
                List.of("1", "1", "master", "keys=1,expires=0,avg_ttl=0,subexpiry=0"),
                Stream.of("keyspace_hits", "keyspace_misses", "role", "db0")
                        .map(fields::getProperty)
                        .toList());
        assertEquals(
                "Server Clients Memory Persistence Stats Replication CPU Modules Errorstats Cluster Keyspace",
                text.lines()
                        .filter(line -> line.startsWith("# "))
                        .map(line -> line.substring(2))
                        .collect(Collectors.joining(" ")));
        assertTrue(text.startsWith("# Server\r\nredis_version:"));
        assertFalse(text.contains("\\"));
    }

    @Test
    void someSectionsComeOnlyOnRequest() {
        String all = client.call("INFO all");
        assertTrue(all.contains("# JVM\r\njvm_name:") && all.contains("\nlistener0:name=tcp,bind="), all);
        assertFalse(all.contains("# Debug"));
        client.run("DEBUG SLEEP 0.02");
        assertTrue(client.call("INFO debug").matches("(?s).*eventloop_duration_max:\\d{5}.*"));
        assertTrue(Long.parseLong(client.info("eventloop_duration_cmd_sum")) >= 20_000);
    }

    @Test
    void theFieldsAboutForkingAreZero() {
        assertEquals(
                List.of("0", "0", "0.00"),
                Stream.of("latest_fork_usec", "rdb_last_cow_size", "current_fork_perc")
                        .map(client::info)
                        .toList());
    }

    @Test
    void lolwutKeepsItsSizeWithinBounds() {
        assertEquals(
                List.of(500, 0),
                client.call("LOLWUT VERSION 5 99999999999 -3")
                        .lines()
                        .limit(2)
                        .map(String::length)
                        .toList());
        assertTrue(client.call("LOLWUT").endsWith("Redis ver. " + Version.REDIS + "\n"));
        client.expect("LOLWUT wide", NOT_AN_INTEGER);
    }

    @Test
    void statisticsCountCallsAndStartOver() {
        client.run("SET k v").expect("INCR k", NOT_AN_INTEGER).call("INCR");
        assertTrue(client.info("cmdstat_incr")
                .matches("calls=1,usec=\\d+,usec_per_call=[\\d.]+,rejected_calls=1,failed_calls=1"));
        client.run("CONFIG RESETSTAT");
        assertNull(client.info("cmdstat_incr"));
    }

    @Test
    void commandFindsKeysFromTheDeclarations() {
        client.expect("COMMAND GETKEYS MSET a 1 b 2", "[a, b]")
                .expect("COMMAND GETKEYS SINTERCARD 2 a b LIMIT 1", "[a, b]");
        client.expect("COMMAND GETKEYS SINTERCARD 3 a b", "-ERR Invalid arguments specified for command");
        client.expect("COMMAND GETKEYSANDFLAGS COPY a b", "[[a, [+RO, +access]], [b, [+OW, +update]]]");
        client.expect("COMMAND LIST FILTERBY PATTERN object|e*", "[object|encoding]");
    }

    @Test
    void configGetMatchesPatternsAndAliases() {
        client.run("CONFIG SET hash-max-ziplist-value 1kb hz 9999");
        client.expect(
                "CONFIG GET HASH-MAX-*-value hz",
                "[hash-max-listpack-value, 1024, hash-max-ziplist-value, 1024, hz, 500]");
        client.expect(
                "CONFIG SET databases 2",
                "-ERR CONFIG SET failed (possibly related to argument 'databases') - can't set immutable config");
    }
}
