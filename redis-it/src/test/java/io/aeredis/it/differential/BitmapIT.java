package io.aeredis.it.differential;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BitmapIT {
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void bitmapsAnswerAsInRedis(int protocol) throws IOException {
        Differential test = new Differential();
        test.words("bit", "0", "1", "7", "8", "13", "63", "64", "130", "700");
        test.words("at", "0", "1", "3", "9", "17", "66", "1000", "-1", "-2", "-9", "-70", "-1000");
        test.words("type", "i1", "u1", "i5", "u8", "i16", "u33", "i63", "u63", "i64");
        test.words("offset", "0", "3", "7", "61", "#0", "#1", "#5");
        test.words(
                "number", "0", "1", "-1", "100", "-200", "5000000000", "4611686018427387904", "-4611686018427387904");
        test.add("SETBIT $key $bit (0 | 1)");
        test.add("GETBIT $key $bit");
        test.add("BITCOUNT $key [$at $at [BIT | BYTE]]");
        test.add("BITPOS $key (0 | 1) [$at [$at [BIT | BYTE]]]");
        test.add("BITOP (AND | OR | XOR | NOT) $key {$key}");
        test.add("BITFIELD $key {GET $type $offset | (SET | INCRBY) $type $offset $number | "
                + "OVERFLOW (WRAP | SAT | FAIL)}");
        test.add("BITFIELD_RO $key {GET (u64 | i0 | I8 | $type | $type | $type) $offset} [SET u8 0 1]");
        test.add("(GET $key | OBJECT ENCODING (a | b | c | d))").intact();
        test.add("(SET $key $value | DEL $key | SADD e v)").intact();
        test.add("BITFIELD $key SET i64 0 -1 SET i64 64 -1").intact();
        test.run(protocol);
    }
}
