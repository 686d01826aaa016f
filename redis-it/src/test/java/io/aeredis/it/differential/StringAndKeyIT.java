package io.aeredis.it.differential;

import io.aeredis.it.differential.Template.Comparison;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StringAndKeyIT {
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void stringsAndKeysAnswerAsInRedis(int protocol) throws IOException {
        Differential test = new Differential();
        test.words("ttl", "1000000", "3000000", "0", "-5");
        test.words("time", "4000000000", "4000000000500", "5000000000000");
        test.words("db", "0", "1", "16");
        test.words(
                "float",
                "0.1",
                "0.2",
                "-1.5e3",
                "1e-18",
                "5e400",
                "0x1.8p1",
                "inf",
                "nan",
                ".5",
                "1.",
                "1e5000",
                "12345678.901234567");
        addStrings(test);
        addKeys(test);
        for (String command : List.of("SELECT", "MOVE", "COPY")) {
            test.errorChangedSince70(command, "out of range");
        }
        test.run(protocol);
    }

    private static void addStrings(Differential test) {
        test.add("SET $key $value [NX | XX] [GET] [EX $ttl | PX $ttl | PXAT 5000000000000 | "
                + "KEEPTTL] [XX | EXAT 4000000000]");
        test.add("(SET | SETNX | GETSET | APPEND) $key $value");
        test.add("(SETEX | PSETEX) $key $ttl $value");
        test.add("(GET | GETDEL | STRLEN | INCR | DECR) $key");
        test.add("GETEX $key [EX $ttl | PXAT $time | PERSIST] [PERSIST]");
        test.add("(MSET | MSETNX) {$key $value}");
        test.add("MGET {$key}");
        test.add("(GETRANGE | SUBSTR) $key $index $index");
        test.add("SETRANGE $key $index $value");
        test.add("(INCRBY | DECRBY) $key ($index | $value | -9223372036854775808)");
        test.add("INCRBYFLOAT $key $float");
        test.add("LCS $key $key [LEN] [IDX] [MINMATCHLEN $count] [WITHMATCHLEN]");
    }

    private static void addKeys(Differential test) {
        test.add("(DEL | UNLINK | EXISTS | TOUCH) {$key}");
        test.add("(TYPE | PERSIST) $key");
        test.add("(RENAME | RENAMENX) $key $key");
        test.add("COPY $key $key [DB $db] [REPLACE]");
        test.add("(MOVE $key $db | SELECT $db | SWAPDB $db $db | DBSIZE)");
        test.add("(EXPIRE | PEXPIRE) $key $ttl [NX | XX] [XX]");
        test.add("(EXPIREAT | PEXPIREAT) $key $time [NX | XX | GT | LT] [GT | LT]");
        test.add("(TTL | PTTL | EXPIRETIME | PEXPIRETIME) $key").compared(Comparison.SHAPE);
        test.add("(RANDOMKEY | OBJECT (ENCODING | IDLETIME | FREQ) $key)")
                .compared(Comparison.SHAPE)
                .intact();
        test.add("KEYS $pattern").compared(Comparison.UNORDERED);
        test.add("SCAN (0 | x) [MATCH $pattern] [TYPE (string | set)] COUNT (1000 | 0)")
                .compared(Comparison.UNORDERED)
                .intact();
        test.add("(PING [$value] | ECHO $value | NOSUCH {$value} | OBJECT nosuch | CLIENT (GETNAME | SETNAME $value))");
        test.add("(SADD $key m | FLUSHDB [SYNC | ASYNC | x x])");
    }
}
