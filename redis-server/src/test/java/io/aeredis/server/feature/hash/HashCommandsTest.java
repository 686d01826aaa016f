package io.aeredis.server.feature.hash;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HashCommandsTest extends CommandTestBase {
    private static final long NOW = TestServer.START_MILLIS;

    @ParameterizedTest
    @CsvSource({"512, listpackex", "0, hashtable"})
    void fieldsExpireOneByOne(int maxListpackEntries, String encoding) {
        client.run(
                "CONFIG SET hash-max-listpack-entries " + maxListpackEntries,
                "DEBUG SET-ACTIVE-EXPIRE 0",
                "HSET h a 1 b 2 c 3");
        client.expect("HPEXPIRE h 1100 FIELDS 2 a x", "[:1, :-2]")
                .expect("HEXPIRE h 5 NX FIELDS 2 a b", "[:0, :1]")
                .expect("OBJECT ENCODING h", encoding);
        client.expect("HEXPIRE h 3 GT FIELDS 2 b c", "[:0, :0]")
                .expect("HTTL h FIELDS 4 a b c x", "[:2, :5, :-1, :-2]");
        client.expect("HPEXPIRETIME h FIELDS 1 a", "[:" + (NOW + 1100) + "]").expect("HINCRBY h a 1", ":2");
        server.advanceMillis(1101);
        expectEffects("HLEN h", "HDEL h a");
        client.expect("HPERSIST h FIELDS 3 a b c", "[:-2, :1, :-1]")
                .expect("HEXPIREAT h 1 FIELDS 2 b c", "[:2, :2]")
                .expect("EXISTS h", ":0");
    }

    @Test
    void fieldsExpireWithNobodyAskingWhereverTheirKeyGoes() {
        String fields = IntStream.range(0, 3000).mapToObj(n -> "f" + n + " v").collect(Collectors.joining(" "));
        client.run(
                "HSETEX big PX 10 FIELDS 3000 " + fields,
                "HSETEX small PX 10 FIELDS 1 f v",
                "COPY big copy",
                "RENAME small moved",
                "MOVE moved 1",
                "SWAPDB 0 2",
                "CONFIG SET notify-keyspace-events Khg");
        TestClient subscriber = server.connect().run("SUBSCRIBE __keyspace@1__:moved");
        server.advanceMillis(11);
        assertEquals("[message, __keyspace@1__:moved, hexpired]", subscriber.read());
        assertEquals("[message, __keyspace@1__:moved, del]", subscriber.read());
        TestServer.await(() -> client.info("db2") == null);
        assertEquals("6001", client.info("expired_subkeys"));
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 0})
    void fieldsGoOnAWritableReplicaToo(int maxListpackEntries) {
        client.run("CONFIG SET hash-max-listpack-entries " + maxListpackEntries, "HSET h a 1 b 2 c 3 kept 4");
        server.inside(context -> {
            context.keyspace().setReplica(true);
            return null;
        });
        client.expect("HGETDEL h FIELDS 1 a", "[1]").expect("HLEN h", ":3");
        client.run("HPEXPIREAT h 0 FIELDS 1 b", "HGETEX h EXAT 0 FIELDS 1 c", "HSETEX h PXAT 0 FIELDS 1 d 5");
        client.expect("HGETALL h", "[kept, 4]");
    }

    @Test
    void laterCommandsPropagateAsRedis74Ones() {
        String expiry = "HPEXPIREAT h " + (NOW + 2000) + " FIELDS 1 a";
        expectEffects("HSETEX h FNX EX 2 FIELDS 1 a 1", "MULTI", "HSET h a 1", expiry, "EXEC");
        expectEffects("HSETEX h FNX FIELDS 2 b 1 a 1");
        expectEffects("HSETEX h KEEPTTL FIELDS 2 a 2 b 2", "MULTI", "HSET h a 2 b 2", expiry, "EXEC");
        expectEffects("HINCRBYFLOAT h a 0.5", "MULTI", "HSET h a 2.5", expiry, "EXEC");
        expectEffects("HGETEX h PERSIST FIELDS 2 a b", "HPERSIST h FIELDS 1 a");
        expectEffects("HGETEX h PX 2000 FIELDS 2 a x", expiry);
        expectEffects("HGETDEL h FIELDS 2 x a", "HDEL h a");
    }

    @Test
    void combinedCommandsReturnValuesAsTheyGo() {
        client.expect("HSETEX h FXX FIELDS 1 a 1", ":0")
                .expect("EXISTS h", ":0")
                .expect("HSETEX h EX 9 FIELDS 2 a 1 b 2", ":1");
        client.expect("HSET h a 3", ":0")
                .expect("HTTL h FIELDS 2 a b", "[:-1, :9]")
                .expect("HSCAN h 0 NOVALUES", "[0, [a, b]]");
        client.expect("HGETEX h FIELDS 1 a", "[3]")
                .expect("HGETDEL h FIELDS 2 a a", "[3, nil]")
                .expect("HGETEX h EX 0 FIELDS 1 b", "[2]");
        client.expect("HSETEX h EXAT 1 FIELDS 2 a 1 a 2", ":1").expect("EXISTS h", ":0");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "HEXPIRE h -1 FIELDS 1 f|invalid expire time, must be >= 0",
                "HPEXPIREAT h 70368744177664 FIELDS 1 f|invalid expire time in 'hpexpireat' command",
                "HEXPIRE h 1 NX XX FIELDS 1 f|Mandatory argument FIELDS is missing or not at the right position",
                "HEXPIRE h 1 FIELDS 0 f|Parameter `numFields` should be greater than 0",
                "HGETDEL h FIELDS 1 f g|The `numfields` parameter must match the number of arguments",
                "HTTL h FIELDS 0 f|Number of fields must be a positive integer",
                "HSETEX h FIELDS 2 f w g|wrong number of arguments",
                "HGETEX h FIELDS 1 f KEEPTTL|unknown argument: KEEPTTL",
                "HGETEX h FIELDS 1 f EX|missing expire time",
                "HGETEX h FIELDS 1 f FIELDS 1 f|FIELDS keyword specified multiple times",
                "HSETEX h EX 1 KEEPTTL FIELDS 1 f w|Only one of EX, PX, EXAT, PXAT or KEEPTTL "
                        + "arguments can be specified"
            })
    void badArgumentsChangeNothing(String command, String error) {
        client.run("HSET h f v")
                .expect(command, "-ERR " + error)
                .expect("HGETALL h", "[f, v]")
                .expect("HTTL h FIELDS 1 f", "[:-1]");
    }
}
