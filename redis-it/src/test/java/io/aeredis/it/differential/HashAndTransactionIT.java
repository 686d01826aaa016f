package io.aeredis.it.differential;

import io.aeredis.it.differential.Template.Comparison;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HashAndTransactionIT {
    @ParameterizedTest
    @CsvSource({"2, 512", "3, 3"})
    void hashesAnswerAsInRedis(int protocol, String maxListpackEntries) throws IOException {
        Differential test = new Differential();
        test.first("CONFIG", "SET", "hash-max-listpack-entries", maxListpackEntries);
        test.words("field", "f", "g", "1", "-300", "", "h");
        test.add("(HSET | HMSET) $key {$field $value}");
        test.add("HSETNX $key $field $value");
        test.add("(HDEL | HMGET) $key {$field}");
        test.add("(HGET | HEXISTS | HSTRLEN) $key $field");
        test.add("(HLEN | TYPE) $key");
        test.add("HINCRBY $key $field ($index | $value)");
        test.add("HINCRBYFLOAT $key $field (0.1 | -2e3 | x | inf)");
        test.add("(HKEYS | HVALS) $key").compared(Comparison.UNORDERED);
        test.add("(HGETALL $key | HSCAN $key 0 [MATCH $pattern] COUNT 1000)")
                .compared(Comparison.UNORDERED_PAIRS)
                .intact();
        test.add("HRANDFIELD $key [$count [WITHVALUES]]").compared(Comparison.SHAPE);
        test.add("(SET e v | DEL $key | COPY $key $key REPLACE)").intact();
        test.run(protocol);
    }

    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void transactionsAnswerAsInRedis(int protocol) throws IOException {
        Differential test = new Differential();
        test.add("MULTI");
        test.add("(EXEC | EXEC | DISCARD)");
        test.add("(WATCH {$key} | WATCH $key | UNWATCH)");
        test.add("(SET $key $value | INCR $key | DEL $key | GET $key | HSET $key f v)");
        test.add("(FLUSHDB | SWAPDB 0 1 | PUBLISH c m | PUBSUB (NUMPAT | NUMSUB c | CHANNELS) | NOSUCH)")
                .intact();
        test.run(protocol);
    }
}
