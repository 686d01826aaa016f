package io.aeredis.it.differential;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ListIT {
    @ParameterizedTest
    @CsvSource({"2, -2, 0", "3, 3, 0", "2, 2, 1"})
    void listsAnswerAsInRedis(int protocol, String fill, String depth) throws IOException {
        Differential test = new Differential();
        test.first("CONFIG", "SET", "list-max-listpack-size", fill, "list-compress-depth", depth);
        test.words("end", "LEFT", "right");
        test.words("timeout", "0", "0.5", "10");
        test.add("(LPUSH | RPUSH) $key {$value}");
        test.add("(LPUSH | RPUSH | LPUSHX | RPUSHX) $key {{$value}}");
        test.add("(LPOP | RPOP) $key [$count]");
        test.add("LMPOP (1 $key | 2 $key $key) $end [COUNT $count]");
        test.add("(LMOVE $key $key $end $end | RPOPLPUSH $key $key)");
        test.add("(LLEN $key | LINDEX $key $index)");
        test.add("LRANGE $key (0 -1 | $index $index)");
        // Redis 7.2.6 cuts a huge index of LSET to 32 bits, and then overwrites the wrong element.
        test.add("LSET $key ($index | $index | $index | junk) $value").intact();
        test.add("LTRIM $key (1 -2 | $index $index)");
        test.add("LINSERT $key (BEFORE | AFTER) $value $value");
        test.add("LREM $key $count $value");
        test.add("LPOS $key $value [RANK $count] [COUNT $count] [MAXLEN $count]");
        test.add("((BLPOP | BRPOP) {$key} | BRPOPLPUSH $key $key | BLMOVE $key $key $end $end) $timeout")
                .intact()
                .inTransaction();
        test.add("BLMPOP $timeout (1 $key | 2 $key $key) $end [COUNT $count]")
                .intact()
                .inTransaction();
        test.add("(SET e v | DEL e | DEL $key | COPY $key $key REPLACE | RENAME $key $key)")
                .intact();
        test.run(protocol);
    }
}
