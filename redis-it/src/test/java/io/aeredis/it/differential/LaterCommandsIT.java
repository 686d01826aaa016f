package io.aeredis.it.differential;

import io.aeredis.it.Installed;
import io.aeredis.it.differential.Template.Comparison;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands after 7.2, beside a Redis that has them. */
class LaterCommandsIT {
    private static final String FIELDS = " FIELDS (1 $field | 2 $field $field | 3 $field $field $field) ";
    private static final String EXPIRY = "EXAT $second | PXAT $millisecond | EX 0";

    @ParameterizedTest
    @CsvSource({"2, 512", "3, 2"})
    void fieldsExpireAsInRedis74(int protocol, String maxListpackEntries) throws IOException {
        Differential test = onHashes(maxListpackEntries);
        test.add("(HEXPIREAT $key $second | HPEXPIREAT $key $millisecond) [NX | XX | GT | LT]" + FIELDS);
        test.add("(HEXPIRE | HPEXPIRE) $key 0 [NX | XX | GT | LT]" + FIELDS).intact();
        test.add("(HPERSIST | HEXPIRETIME | HPEXPIRETIME) $key" + FIELDS);
        test.add("(HTTL | HPTTL) $key" + FIELDS).compared(Comparison.SHAPE);
        test.add("(HSCAN $key 0 COUNT 1000 NOVALUES | (SCAN | SSCAN $key) 0 NOVALUES)")
                .compared(Comparison.UNORDERED)
                .intact();
        test.run(protocol, Installed.laterRedis("7.4"));
    }

    @ParameterizedTest
    @CsvSource({"2, 512", "3, 2"})
    void hashesAnswerAsInRedis8(int protocol, String maxListpackEntries) throws IOException {
        Differential test = onHashes(maxListpackEntries);
        String pairs = " FIELDS (1 $field $value | 2 $field $value $field $value) ";
        test.add("HGETEX $key [" + EXPIRY + " | PERSIST]" + FIELDS + "[PERSIST | EXAT $second]");
        test.add("HGETDEL $key" + FIELDS);
        test.add("HSETEX $key [FNX | FXX] [" + EXPIRY + " | KEEPTTL]" + pairs);
        test.add("HSETEX $key [FNX | KEEPTTL]" + pairs + "[FXX] [KEEPTTL | EXAT $second]");
        test.run(protocol, Installed.laterRedis("8.8"));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void stringsAnswerAsInRedis8(int protocol) throws IOException {
        Differential test = new Differential();
        test.words("second", "4102444800", "4102444900");
        test.words("millisecond", "4102444800500");
        // Damage could add NX after IFEQ, which Redis lets through though its reference excludes it.
        test.add("SET $key $value [IFEQ $value | IFNE $value] [GET] [" + EXPIRY + " | KEEPTTL]")
                .intact();
        test.add("DELEX $key [IFEQ $value | IFNE $value]").intact();
        test.add("DELEX (missing junk [$value] | $key junk)").intact();
        test.add("MSETEX (1 $key $value | 2 $key $value $key $value) [NX | XX] [" + EXPIRY + " | KEEPTTL]");
        test.add("BITOP (DIFF | DIFF1 | ANDOR | ONE) $key {$key}");
        test.add("(GET $key | PEXPIRETIME $key | DEL $key | SADD e v)").intact();
        test.run(protocol, Installed.laterRedis("8.8"));
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void streamsAnswerAsInRedis8(int protocol) throws IOException {
        Differential test = new Differential();
        test.words("group", "g", "h");
        test.words("id", "1", "2", "3", "4", "5", "6", "2-0", "x");
        String deletion = " [KEEPREF | DELREF | ACKED] IDS (1 $id | 2 $id $id) [ACKED]";
        test.add("XADD $key $id f v").intact();
        test.add("XGROUP CREATE $key $group 0 MKSTREAM").intact();
        test.add("XREADGROUP GROUP $group c COUNT 2 STREAMS $key (> | > | +)").intact();
        test.add("(XDELEX $key | XACKDEL $key $group)" + deletion);
        test.add("XREAD [COUNT 2] STREAMS $key +").intact();
        test.add("(XRANGE $key - + | XPENDING $key $group | XACK $key $group $id)")
                .intact();
        test.add("(SET e v | DEL $key | XLEN $key)").intact();
        test.run(protocol, Installed.laterRedis("8.8"));
    }

    private static Differential onHashes(String maxListpackEntries) {
        Differential test = new Differential();
        test.first("CONFIG", "SET", "hash-max-listpack-entries", maxListpackEntries);
        test.words("field", "f", "g", "1", "h");
        test.words("second", "4102444800", "4102444900", "1", "70368744177", "70368744178");
        test.words("millisecond", "4102444800000", "4102444800500", "1", "70368744177663", "70368744177664");
        test.add("HSET $key {$field $value}").intact();
        test.add("HPEXPIRETIME $key FIELDS 4 f g 1 h").intact();
        test.add("(HMGET $key f g 1 h | HLEN $key | HDEL $key $field | HINCRBY $key $field 1)")
                .intact();
        test.add("(SET e v | DEL $key | COPY $key $key REPLACE)").intact();
        return test;
    }
}
