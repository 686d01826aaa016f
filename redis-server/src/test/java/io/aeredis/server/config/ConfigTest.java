package io.aeredis.server.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigTest {
    private static final String FILE = "# comment\nPORT\t7000\n\n  requirepass \"p\u00e4ss word\"\n";

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false, false",
        "UTF-8, true, true",
        "UTF-16LE, true, true",
        "UTF-16BE, true, false",
        "UTF-16LE, false, false"
    })
    void aFileReadsAlikeHoweverItWasSaved(String charset, boolean mark, boolean crlf) {
        String text = (mark ? "\uFEFF" : "") + FILE.replace("\n", crlf ? "\r\n" : "\n");
        assertEquals(
                List.of(
                        new Directive("port", List.of("7000"), "f, line 2"),
                        new Directive("requirepass", List.of(Utf8.toWire("p\u00e4ss word")), "f, line 4")),
                ConfigFile.parse(text.getBytes(Charset.forName(charset)), "f"));
    }

    @Test
    void aWatcherThatBreaksUndoesTheWholeChange() {
        Config config = new Config(Optional.empty(), List.of());
        Setting<String> first =
                config.setting("first", SettingTypes.text(), "1").describedAs("Any text.");
        Setting<String> second = config.setting("second", SettingTypes.text(), "2")
                .describedAs("A number.")
                .onChange(text -> assertEquals(2, Integer.parseInt(text)));
        assertThrows(NumberFormatException.class, () -> config.change(List.of("first", "a", "second", "b"), false));
        assertEquals(List.of("1", "2"), List.of(first.get(), second.get()));
    }

    @Test
    void argumentsOverrideTheFileAndItsIncludes(@TempDir Path folder) throws IOException {
        Path included = Files.writeString(folder.resolve("more.conf"), "a 2\nb 2\n");
        Path file = Files.writeString(folder.resolve("redis.conf"), "a 1\ninclude " + included + "\n");
        CommandLine line = parse(file.toString(), "--b", "3");
        Config config = new Config(line.file(), line.directives());
        assertEquals(
                List.of(2L, 3L, 9L),
                Stream.of("a", "b", "c").map(name -> number(config, name).get()).toList());
    }

    @Test
    void anOptionAndItsValuesMayBeOneArgumentOrSeveral() throws IOException {
        assertEquals(
                List.of("requirepass[pw]", "save[1, 1]", "save[]", "bind[a, -b]", "requirepass[--x]", "save[]"),
                parse(
                                "--requirepass pw",
                                "--save 1 1 ",
                                "--save",
                                "--bind",
                                "a",
                                "-b",
                                "--requirepass",
                                "--x",
                                "--save",
                                "")
                        .directives()
                        .stream()
                        .map(directive -> directive.name() + directive.words())
                        .toList());
    }

    @Test
    void aBadLineIsNamed(@TempDir Path folder) throws IOException {
        Config config = new Config(Optional.empty(), ConfigFile.parse("\na x\n".getBytes(UTF_8), "f"));
        assertEquals(
                "f, line 2: 'a \"x\"': argument couldn't be parsed into an integer",
                assertThrows(ConfigException.class, () -> number(config, "a")).getMessage());
        Path circle = Files.writeString(folder.resolve("self.conf"), "include " + folder.resolve("self.conf"));
        assertTrue(assertThrows(ConfigException.class, () -> ConfigFile.read(circle))
                .getMessage()
                .endsWith("in a circle"));
    }

    @Test
    void aFileNameInAnotherEncodingIsRefused() {
        assertEquals(
                "a file name must be in UTF-8",
                assertThrows(ConfigException.class, () -> SettingTypes.path().parse(List.of("d\u00fcmp")))
                        .getMessage());
    }

    @Test
    void aRefusedValueUndoesTheWholeChange() {
        Config config = new Config(Optional.empty(), List.of());
        List<Long> seen = new ArrayList<>();
        Setting<Long> first = number(config, "a").onChange(seen::add);
        number(config, "b").onChange(value -> {
            if (value == 2) {
                throw new ConfigException("not two");
            }
        });
        assertEquals(
                "CONFIG SET failed (possibly related to argument 'b') - not two",
                assertThrows(ConfigException.class, () -> config.change(List.of("a", "1", "b", "2"), false))
                        .getMessage());
        assertEquals(9, first.get());
        assertEquals(List.of(1L, 9L), seen);
    }

    @ParameterizedTest
    @CsvSource({"7, 7", "7b, 7", "1k, 1000", "1KB, 1024", "2m, 2000000", "3gb, 3221225472"})
    void sizesHaveUnits(String text, long bytes) {
        assertEquals(bytes, SettingTypes.parseMemory(text));
    }

    private static Setting<Long> number(Config config, String name) {
        return config.setting(name, SettingTypes.integer(0, 10), "9").describedAs("A number.");
    }

    private static CommandLine parse(String... arguments) throws IOException {
        return CommandLine.parse(List.of(arguments), InputStream.nullInputStream());
    }

    @Test
    void onlyTheCommandLineMakesASentinel() throws IOException {
        for (List<String> arguments : List.of(
                List.of("--sentinel"),
                List.of("--hz", "1", "--sentinel", "--save", "1 1"),
                List.of("--hz", "1", "--sentinel", "announce-port", "1"))) {
            Config sentinel = new Config(
                    Optional.empty(),
                    CommandLine.parse(arguments, InputStream.nullInputStream()).directives());
            assertTrue(sentinel.isSentinel(), arguments::toString);
            assertEquals(
                    "26379",
                    sentinel.setting("port", SettingTypes.integer(0, 65535), "6379")
                            .text());
            assertEquals(List.of(), sentinel.claim("save"));
        }
        assertFalse(new Config(Optional.empty(), List.of(new Directive("sentinel", List.of(), "a file"))).isSentinel());
    }
}
