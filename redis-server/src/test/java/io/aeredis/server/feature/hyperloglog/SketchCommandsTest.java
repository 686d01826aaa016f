package io.aeredis.server.feature.hyperloglog;

import io.aeredis.server.CommandTestBase;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SketchCommandsTest extends CommandTestBase {
    private static final String CORRUPT = "-INVALIDOBJ Corrupted HLL object detected";

    @Test
    void countsPropagateOnlyWhenTheyFillTheCache() {
        expectEffects("PFADD h a b c", "PFADD h a b c");
        expectEffects("PFADD h a");
        expectEffects("PFCOUNT h", "PFCOUNT h");
        expectEffects("PFCOUNT h");
        client.expect("PFCOUNT h", ":3").expect("PFCOUNT missing", ":0");
    }

    @Test
    void theDestinationMayBeAmongManySources() {
        IntStream.range(0, 12).forEach(n -> client.run("PFADD h" + n + " e" + n));
        client.run("PFDEBUG TODENSE h10", "EXPIRE h11 100", "PFMERGE h11 h0 h1 h2 h3 h4 h5 h6 h7 h8 h9 h10 h11")
                .expect("PFCOUNT h11", ":12")
                .expect("PFDEBUG ENCODING h11", "+dense")
                .expect("TTL h11", ":100");
    }

    @Test
    void aDamagedSourceLeavesNoDestination() {
        client.run("PFADD h a b c", "APPEND h hello", "SET text hello")
                .expect("PFCOUNT h", CORRUPT)
                .expect("PFMERGE new h", CORRUPT)
                .expect("PFDEBUG DECODE h", CORRUPT)
                .expect("PFMERGE new text", "-WRONGTYPE Key is not a valid HyperLogLog string value.")
                .expect("EXISTS new", ":0");
    }

    @Test
    void theEncodingFollowsTheSetting() {
        client.run("CONFIG SET hll-sparse-max-bytes 22", "PFADD h a").expect("PFDEBUG ENCODING h", "+sparse");
        client.run("PFADD h b").expect("STRLEN h", ":12304").expect("PFCOUNT h", ":2");
        client.expect("PFSELFTEST", "+OK");
    }
}
