package io.aeredis.it.differential;

import io.aeredis.it.differential.Template.Comparison;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SetIT {
    @ParameterizedTest
    @CsvSource({"2, 512", "3, 3"})
    void setsAnswerAsInRedis(int protocol, String maxIntsetEntries) throws IOException {
        Differential test = new Differential();
        test.first("CONFIG", "SET", "set-max-intset-entries", maxIntsetEntries);
        test.words("member", "1", "2", "-70000", "5000000000", "01", "a", "b", "", "y".repeat(65));
        test.add("SADD $key {$member}");
        test.add("SADD $key {(1 | 2 | 3 | 4 | 5)}");
        test.add("SREM $key {$member}");
        test.add("SMOVE $key $key $member");
        test.add("(SCARD | TYPE) $key");
        test.add("(SISMEMBER $key $member | SMISMEMBER $key {$member})");
        test.add("(SMEMBERS $key | (SUNION | SINTER | SDIFF) {$key})").compared(Comparison.UNORDERED);
        test.add("(SUNIONSTORE | SINTERSTORE | SDIFFSTORE) $key {$key}");
        test.add("SINTERCARD (1 $key | 2 $key $key) [LIMIT $count]");
        test.add("SRANDMEMBER $key [$count]").compared(Comparison.SHAPE);
        test.add("SPOP $key (0 | 1000 | -1 | x | 1 1)")
                .compared(Comparison.UNORDERED)
                .intact();
        test.add("SSCAN $key 0 [MATCH $pattern] COUNT 1000")
                .compared(Comparison.UNORDERED)
                .intact();
        test.add("(SET e v | DEL $key | COPY $key $key REPLACE | RENAME $key $key)")
                .intact();
        test.run(protocol);
    }
}
