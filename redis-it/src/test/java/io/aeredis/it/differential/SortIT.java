package io.aeredis.it.differential;

import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortIT {
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void sortAnswersAsInRedis(int protocol) throws IOException {
        Differential test = new Differential();
        test.words("id", "1", "2", "3", "10", "-4", "2.5", "1e1", "0", "-0", "inf", "", " 7");
        test.words("from", "list", "set", "zset", "out", "missing", "w1");
        test.words("other", "#", "w*", "h*->f", "h*->", "w*->f", "h*", "constant");
        test.words("weight", "5", "5.0", "-1", "0x10", "7", "8", "9", "", "text");
        test.add("(RPUSH list $id | LPOP list | SADD set $id | SREM set $id | ZADD zset $count $id | ZREM zset $id)")
                .intact();
        test.add("(SET (w1 | w2 | w3 | w10 | w) $weight | HSET (h1 | h2 | h0) f $weight | DEL (w2 | h1 | list))")
                .intact();
        test.add("(SORT | SORT_RO) $from [LIMIT $count $count] [ASC | DESC] [ALPHA] [{GET $other}]");
        test.add("SORT $from [BY (w* | h*->f)] [LIMIT $count $count] [DESC] [{GET $other}] [STORE out]")
                .intact();
        // Redis leaves open the order of a set's members, and that of equal texts.
        test.add("SORT (list | zset) BY nosort [LIMIT $count $count] [DESC] [GET $other]")
                .intact();
        test.add("SORT set BY nosort [LIMIT $count $count] [DESC] STORE out").intact();
        test.add("SORT $from BY w* ALPHA [LIMIT $count $count] [DESC] GET w*").intact();
        test.add("(LRANGE out 0 -1 | LTRIM out 0 20)").intact();
        test.run(protocol);
    }
}
