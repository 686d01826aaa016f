package io.aeredis.server.feature.bitmap;

import io.aeredis.server.CommandTestBase;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BitmapCommandsTest extends CommandTestBase {
    private static final String BAD_OFFSET = "-ERR bit offset is not an integer or out of range";

    @Test
    void onlyRealChangesArePropagated() {
        expectEffects("SETBIT b 9 0", "SETBIT b 9 0");
        expectEffects("SETBIT b 9 0");
        expectEffects("BITFIELD b SET u4 0 0 GET u4 0");
        expectEffects("BITFIELD b INCRBY u4 0 1", "BITFIELD b INCRBY u4 0 1");
    }

    @Test
    void aRefusedWriteThatGrowsTheStringIsPropagated() {
        expectEffects("BITFIELD b OVERFLOW FAIL SET u2 8 9", "BITFIELD b OVERFLOW FAIL SET u2 8 9");
        client.expect("STRLEN b", ":2");
    }

    @Test
    void aBadStepStopsThoseBeforeIt() {
        client.expect("BITFIELD b SET u8 0 1 INCRBY u8 0 x", NOT_AN_INTEGER).expect("EXISTS b", ":0");
        client.expect("BITFIELD_RO b SET u8 0 1", "-ERR BITFIELD_RO only supports the GET subcommand");
    }

    @Test
    void offsetsEndAtTheLongestString() {
        client.run("CONFIG SET proto-max-bulk-len 1mb")
                .expect("SETBIT b 8388607 1", ":0")
                .expect("SETBIT b 8388608 1", BAD_OFFSET)
                .expect("BITFIELD b GET u8 #1048575", "[:1]")
                .expect("BITFIELD b GET u8 #1048576", BAD_OFFSET)
                .expect("BITFIELD b SET i64 #288230376151711744 1", BAD_OFFSET)
                .expect("BITPOS b 1", ":8388607")
                .expect("BITCOUNT b 9223372036854775807 9223372036854775807", ":0")
                .expect("BITCOUNT b -9223372036854775808 9223372036854775807", ":1");
    }

    @ParameterizedTest
    @CsvSource({"DIFF, 8", "DIFF1, 6", "ANDOR, 1", "ONE, 12"})
    void laterOperationsPropagateTheirResult(String operation, int result) {
        client.run("BITFIELD x SET u8 0 9", "BITFIELD y SET u8 0 3", "BITFIELD z SET u8 0 6");
        expectEffects("BITOP " + operation + " out x y z", "SET out " + (char) result);
        expectEffects("BITOP " + operation + " out missing missing", "DEL out");
    }

    @Test
    void theNumberOfSourcesIsChecked() {
        client.expect("BITOP NOT out a b", "-ERR BITOP NOT must be called with a single source key.")
                .expect("BITOP diff1 out a", "-ERR BITOP DIFF1 must be called with at least two source keys.");
    }

    @Test
    void theDestinationMayBeAmongManySources() {
        IntStream.range(0, 12).forEach(n -> client.run("SETBIT b" + n + " " + n + " 1"));
        client.run("EXPIRE b11 100")
                .expect("BITOP OR b11 b0 b1 b2 b3 b4 b5 b6 b7 b8 b9 b10 b11", ":2")
                .expect("BITCOUNT b11", ":12")
                .expect("TTL b11", ":-1");
    }
}
