package io.aeredis.persist.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class DamagedFilesTest {
    private static final String FIRST = "#TS:10\r\n" + Recorded.resp("SET a 1");
    private static final String LOG = FIRST + "#TS:20\r\n" + Recorded.resp("MULTI", "INCR a", "INCR b", "EXEC");
    private static final String MANIFEST = """
            # A comment
            file "a \\"b\\"\\n\\x41" seq 2 type b
            file 'old one' seq 1 type h more fields
            file i seq 7 type i
            """;

    @TempDir
    Path folder;

    @Test
    void aLogCutAnywhereGivesWholeUnitsOnly() throws IOException {
        for (int length = 0; length <= LOG.length(); length++) {
            Path file = write(LOG.substring(0, length));
            int whole = length == LOG.length() ? 3 : length >= FIRST.length() ? 1 : 0;
            assertEquals(List.of("SET a 1", "INCR a", "INCR b").subList(0, whole), replay(file, true));
            assertEquals(whole, replay(file, false).size(), "the rest has been cut off");
        }
    }

    @Test
    void aTornEndIsFatalInAnyFileButTheLast() throws IOException {
        Path file = write(LOG + "*1");
        assertThrows(IOException.class, () -> new Replay(new Recorded(), true, notice -> {}).read(file, false));
        assertEquals(LOG + "*1", Files.readString(file));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "*0\r\n",
                "*-1\r\n",
                "*\r\n",
                "*1\r\n$2147483000\r\nx",
                "*2147483000\r\n",
                "*1\r\n$99999999999999999999\r\n",
                "*1\r\n$1\r\nxyz",
                "*1\r\n$4\r\nexec\r\n",
                "PING\r\n"
            })
    void anErrorNamesTheFileAndTheOffset(String tail) throws IOException {
        Path file = write(FIRST + tail);
        String message =
                assertThrows(IOException.class, () -> replay(file, false)).getMessage();
        assertTrue(message.contains(file + " at offset " + FIRST.length()), message);
    }

    @Test
    void randomDamageToALogIsReadOrRefusedAndNeverChangesIt() throws IOException {
        Random random = new Random(1);
        int refused = 0;
        for (int i = 0; i < 1000; i++) {
            String damaged = damage(LOG, random);
            Path file = write(damaged);
            try {
                replay(file, false);
            } catch (IOException e) {
                refused++;
                assertTrue(e.getMessage().contains(" at offset "), e.getMessage());
            }
            assertEquals(damaged, Files.readString(file, ISO_8859_1));
        }
        assertTrue(refused > 500, "refused: " + refused);
    }

    @Test
    void randomDamageToAManifestIsRefusedOrReadsBackTheSame() throws IOException {
        assertEquals(
                List.of(new Manifest.Part("a \"b\"\nA", 2), new Manifest.Part("i", 7)),
                Manifest.parse(MANIFEST).live());
        Random random = new Random(2);
        int refused = 0;
        for (int i = 0; i < 3000; i++) {
            Manifest manifest;
            try {
                manifest = Manifest.parse(damage(MANIFEST, random));
            } catch (IOException e) {
                refused++;
                continue;
            }
            assertEquals(manifest, Manifest.parse(manifest.text()));
        }
        assertTrue(refused > 1500 && refused < 3000, "refused: " + refused);
    }

    @ParameterizedTest
    @ValueSource(strings = {"../x", "/x", "..", "\"\"", "\"a\\x00\"", "\"a\\x2fb\""})
    void aManifestCannotPointOutOfItsFolder(String name) {
        assertThrows(IOException.class, () -> Manifest.parse("file " + name + " seq 1 type b\n"));
    }

    @Test
    void theToolCutsOnlyWhenToldTo() throws IOException {
        Path file = write(LOG + "!!!");
        assertEquals(1, check("y", file.toString()));
        assertEquals(1, check("n", "--fix", file.toString()));
        assertEquals(1, check("y", "--truncate-to-timestamp", "9", file.toString()));
        assertEquals(LOG + "!!!", Files.readString(file));
        assertEquals(0, check("y", "--fix", file.toString()));
        assertEquals(LOG, Files.readString(file));
        assertEquals(0, check("", "--truncate-to-timestamp", "19", file.toString()));
        assertEquals(FIRST, Files.readString(file));
        assertEquals(0, check("", file.toString()));
        assertEquals(1, check(""));
    }

    private static int check(String input, String... arguments) {
        return CheckAof.run(
                List.of(arguments),
                new ByteArrayInputStream(input.getBytes(UTF_8)),
                new PrintStream(OutputStream.nullOutputStream(), true, UTF_8));
    }

    private static String damage(String text, Random random) {
        String likely = "*$#\r\n\"'\\ 0129-";
        StringBuilder damaged = new StringBuilder(text);
        for (int faults = 1 + random.nextInt(3); faults > 0; faults--) {
            int at = random.nextInt(damaged.length());
            char other =
                    random.nextBoolean() ? likely.charAt(random.nextInt(likely.length())) : (char) random.nextInt(256);
            damaged.replace(at, at + random.nextInt(3), String.valueOf(other).repeat(random.nextInt(3)));
        }
        return damaged.toString();
    }

    private Path write(String content) throws IOException {
        // Some file systems sync a file that is overwritten in place.
        Files.deleteIfExists(folder.resolve("log"));
        return Files.writeString(folder.resolve("log"), content, ISO_8859_1);
    }

    private static List<String> replay(Path file, boolean cutsTornEnd) throws IOException {
        Recorded recorded = new Recorded();
        new Replay(recorded, cutsTornEnd, notice -> {}).read(file, true);
        return recorded.commands;
    }
}
