package io.aeredis.it.differential;

import io.aeredis.it.differential.Template.Comparison;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SortedSetIT {
    @ParameterizedTest
    @CsvSource({"2, 128", "3, 0", "3, 4"})
    void sortedSetsAnswerAsInRedis(int protocol, String maxListpackEntries) throws IOException {
        Differential test = withMembers(maxListpackEntries);
        test.words("score", "0", "1", "2", "2", "-3", "1.5", "0.1", "1e3", "1e-7", "1e21", "inf", "-inf", "nan");
        test.words("bound", "-inf", "+inf", "(inf", "0", "1", "(1", "2", "(2", "(-3", "1.5", "1e400", "(", "x");
        test.words("weight", "1", "2", "0.5", "3", "inf");
        test.add("ZADD $key {$score $member}");
        test.add("ZADD $key {(1 | 2 | 3 | 0.25) $member}");
        test.add("ZADD $key [NX | XX] [GT | LT | XX] [CH] [INCR] $score $member [$score $member]");
        test.add("ZINCRBY $key $score $member");
        test.add("(ZREM | ZMSCORE) $key {$member}");
        test.add("(ZCARD | TYPE) $key");
        test.add("ZSCORE $key $member");
        test.add("(ZRANK | ZREVRANK) $key $member").intact();
        test.add("(ZRANGE | ZREVRANGE) $key $index $index [REV] [WITHSCORES]");
        test.add("ZRANGE $key (0 -1 WITHSCORES | $index $index LIMIT $count $count)");
        test.add("ZRANGE $key $bound $bound BYSCORE [REV] [LIMIT $count $count] [WITHSCORES | BYLEX]");
        test.add("(ZRANGEBYSCORE | ZREVRANGEBYSCORE) $key $bound $bound [WITHSCORES] [LIMIT $count $count]");
        test.add("ZRANGESTORE $key $key ($index $index | $bound $bound BYSCORE [LIMIT $count $count]) [REV]");
        test.add("(ZCOUNT | ZREMRANGEBYSCORE) $key $bound $bound");
        test.add("ZREMRANGEBYRANK $key $index $index");
        test.add("(ZPOPMIN | ZPOPMAX) $key [$count]");
        test.add("ZMPOP (1 $key | 2 $key $key) (MIN | MAX) [COUNT $count]").intact();
        test.add("(BZPOPMIN | BZPOPMAX) {$key} (0 | 0.5 | -1 | x)")
                .inTransaction()
                .intact();
        test.add("BZMPOP (0 | x) ($count $key | 2 $key $key) (MIN | MAX) [COUNT $count]")
                .inTransaction()
                .intact();
        String inputs = "(1 $key | 2 $key $key [WEIGHTS $weight $weight] | 3 $key $key $key)";
        test.add("(ZUNION | ZINTER) " + inputs + " [AGGREGATE (SUM | MIN | MAX)] [WITHSCORES]");
        test.add("(ZUNIONSTORE | ZINTERSTORE) $key " + inputs + " [AGGREGATE (SUM | MIN | MAX)]");
        test.add("(ZDIFF | ZDIFFSTORE $key) " + inputs + " [WITHSCORES]");
        test.add("ZINTERCARD " + inputs + " [LIMIT $count]");
        test.add("ZRANDMEMBER $key [$count [WITHSCORES]]").compared(Comparison.SHAPE);
        test.add("ZSCAN $key 0 [MATCH $pattern] COUNT 1000")
                .compared(Comparison.UNORDERED_PAIRS)
                .intact();
        test.add("(SET e v | SADD d {$member} | DEL $key | COPY $key $key REPLACE)")
                .intact();
        test.run(protocol);
    }

    @ParameterizedTest
    @CsvSource({"2, 128", "3, 0"})
    void rangesOfNamesAnswerAsInRedis(int protocol, String maxListpackEntries) throws IOException {
        Differential test = withMembers(maxListpackEntries);
        test.words("bound", "-", "+", "-", "+", "[", "(", "[a", "(a", "[b", "(c", "[10", "(2", "[\u00ff", "a", "+a");
        test.add("ZADD $key {0 $member} {0 $member}").intact();
        test.add("(ZRANGEBYLEX | ZREVRANGEBYLEX) $key $bound $bound [LIMIT $count $count]");
        test.add("ZRANGE $key $bound $bound BYLEX [REV] [LIMIT $count $count | WITHSCORES]");
        test.add("ZRANGESTORE e $key $bound $bound BYLEX [REV] [LIMIT $count $count]");
        test.add("(ZLEXCOUNT | ZREMRANGEBYLEX) $key $bound $bound");
        test.add("OBJECT ENCODING $key").intact();
        test.run(protocol);
    }

    private static Differential withMembers(String maxListpackEntries) {
        Differential test = new Differential();
        test.first("CONFIG", "SET", "zset-max-ziplist-entries", maxListpackEntries);
        test.respellDoubles();
        test.words("member", "1", "2", "10", "-70000", "01", "a", "aa", "b", "c", "", "\u00ff", "y".repeat(65));
        return test;
    }
}
