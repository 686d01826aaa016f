package io.aeredis.persist.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.bytes.Slice;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Files built by hand, as the server and {@code redis-check-rdb} see them. */
class FilesTest extends RdbTestBase {
    @Test
    void everyOpcodeIsRead() throws IOException {
        byte[] file = Bytes.file(12)
                .raw("fa")
                .strings("redis-ver", "7.4.0")
                .raw("f5")
                .strings("#!lua")
                .raw("fe 03 fb 05 02 f4 7fff 01 00")
                .raw("fd 10000000 f8 2a 00")
                .strings("a", "1")
                .raw("fc")
                .fixed(1234)
                .raw("f9 05 00")
                .strings("b", "2")
                .raw("fc")
                .fixed(99)
                .raw("02")
                .strings("empty")
                .raw("00")
                .raw("00")
                .strings("c", "3")
                .raw("ff")
                .withChecksum();
        Loaded loaded = load(new Bytes().raw(file).strings("what follows").toArray(), 12);
        assertEquals(Map.of("3:a", "string[1]@16000", "3:b", "string[2]@1234", "3:c", "string[3]"), loaded.keys);
        assertEquals(List.of("42/-1", "-1/5", "-1/-1"), loaded.usage);
        assertEquals(List.of(Slice.of("#!lua")), loaded.libraries);
        assertEquals(file.length, loaded.end);
    }

    @Test
    void aChecksumIsCheckedIfThereIsOne() throws IOException {
        assertEquals(1, load(oneKey(4).toArray(), 4).keys.size());
        assertEquals(1, load(oneKey(5).fixed(0).toArray(), 5).keys.size());
        assertFails("23: wrong RDB checksum", oneKey(5).fixed(1));
        assertFails("15: unexpected end", oneKey(5));
    }

    @Test
    void whatCannotBeReadIsRefusedByName() {
        assertFails("9: can't handle RDB format version 13, only 1 to 12", Bytes.file(13));
        assertFails("9: can't handle Valkey's own RDB format", new Bytes().raw("VALKEY080".getBytes(ISO_8859_1)));
        assertFails("9: wrong signature", new Bytes().strings("plain text"));
        assertFails("0: unexpected end", new Bytes());
        String module = "can't handle data of the Redis module type 'ReJSON-RL'";
        assertFails("21: " + module, Bytes.file(9).raw("07 016b 81 45e25238df912c03"));
        assertFails("19: " + module, Bytes.file(9).raw("f7 81 45e25238df912c03"));
    }

    @Test
    void theCheckerCountsKeysAndReportsDamage() throws IOException {
        Bytes keys = Bytes.file(11).raw("00 016b 0176 fc").fixed(5).raw("02 0173 01 0176");
        Path file = write(new Bytes().raw(keys.toArray()).raw("ff").withChecksum());
        assertEquals(
                List.of(
                        "[offset 0] Checking RDB file " + file,
                        "[offset 38] \\o/ RDB looks OK! \\o/",
                        "[info] 2 keys read",
                        "[info] 1 of type set",
                        "[info] 1 of type string",
                        "[info] 1 expires",
                        "[info] 1 already expired",
                        "[info] 0 function libraries"),
                check(0, file.toString()));
        write(keys.raw("00 016b 0176 ff").withChecksum());
        assertEquals(
                file + ", at offset 34: duplicate key 'k'",
                check(1, file.toString()).get(2));
        assertEquals(
                List.of("redis-check-rdb: " + folder + " is not a file that can be read"), check(1, folder.toString()));
        assertEquals(check(0, "--help"), check(1));
    }

    private static List<String> check(int expectedStatus, String... arguments) {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(text, true, UTF_8);
        assertEquals(expectedStatus, CheckRdb.run(List.of(arguments), out, out, 1000));
        return text.toString(UTF_8).lines().toList();
    }

    private static Bytes oneKey(int version) {
        return Bytes.file(version).raw("00").strings("k", "v").raw("ff");
    }

    private void assertFails(String offsetAndCause, Bytes file) {
        String message =
                assertThrows(IOException.class, () -> load(file.toArray(), 12)).getMessage();
        assertTrue(message.startsWith(folder.resolve("dump.rdb") + ", at offset " + offsetAndCause), message);
    }
}
