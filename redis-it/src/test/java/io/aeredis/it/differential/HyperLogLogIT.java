package io.aeredis.it.differential;

import java.io.IOException;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HyperLogLogIT {
    @ParameterizedTest
    @CsvSource({"2, 3000", "3, 150"})
    void sketchesHaveTheBytesOfRedis(int protocol, String maxSparseBytes) throws IOException {
        Differential test = new Differential();
        test.first("CONFIG", "SET", "hll-sparse-max-bytes", maxSparseBytes);
        test.words(
                "element",
                IntStream.range(0, 50_000)
                        .mapToObj(n -> "\u00e9".repeat(n % 19) + n)
                        .toArray(String[]::new));
        test.words("sketch", "a", "b", "c");
        test.add("PFADD $sketch " + "{$element} ".repeat(20));
        test.add("PFADD $key [{$element}]");
        test.add("PFCOUNT ($key | {$key})");
        test.add("PFMERGE (d | e) [{$key}]").intact();
        test.add("(GET $key | OBJECT ENCODING $sketch)").intact();
        test.add("PFDEBUG (ENCODING | ENCODING | DECODE | other) $key").intact();
        test.add("(PFDEBUG (TODENSE | GETREG) e | DEL (d | e) | DEL d e | DEL d e | DEL d e | SET e $value | SADD e x)")
                .intact();
        test.run(protocol);
    }
}
