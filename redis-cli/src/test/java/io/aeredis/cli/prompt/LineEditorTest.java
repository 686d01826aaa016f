package io.aeredis.cli.prompt;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LineEditorTest {
    private static final String LEFT = "\033[D";
    private static final String UP = "\033[A";

    private final History history = new History(Optional.empty());

    private String type(String keys) throws IOException {
        return new LineEditor(
                        new Keys(new ByteArrayInputStream(keys.getBytes(UTF_8))),
                        drawing -> {},
                        history,
                        line -> Stream.of("GET", "GETDEL")
                                .filter(name -> name.startsWith(line))
                                .toList(),
                        line -> "")
                .read("> ", 20);
    }

    @Test
    void editsByCharactersNotBytes() throws IOException {
        assertEquals("aé😀", type("aé世😀" + LEFT + "\177\r"));
        assertEquals("xe\u0301", type("e\u0301" + LEFT + "x\r"));
        assertEquals("get key", type("set key value\027\177\001\033[3~g\r"));
        assertEquals("b a ", type("a b\033b\013\001\031 \r"));
        assertEquals("get", type("gte\024\r"));
    }

    @Test
    void leavesOnlyFromAnEmptyLine() throws IOException {
        assertNull(type("\004"));
        assertNull(type("\003"));
        assertNull(type("flushall"));
        assertEquals("", type("flushall\003"));
        assertEquals("b", type("ab\001\004\r"));
    }

    @Test
    void tabGoesThroughTheCompletionsAndBack() throws IOException {
        assertEquals("GET k", type("G\t k\r"));
        assertEquals("GETDEL", type("G\t\t\r"));
        assertEquals("G", type("G\t\t\t\r"));
    }

    @Test
    void recallsAndSearchesTheHistory() throws IOException {
        List.of("get one", "set two 2", "get three").forEach(history::add);
        assertEquals("set two 2", type(UP + UP + "\r"));
        assertEquals("draft", type("draft" + UP + "\033[B\r"));
        assertEquals("get three", type("\022get\r"));
        assertEquals("get one!", type("\022get\022\022\005!\r"));
        assertEquals("draft", type("draft\022two\007\r"));
    }

    @Test
    void anyKeysMayBePressed() throws IOException {
        Random random = new Random(1);
        history.add("get k");
        List<String> keys =
                new ArrayList<>(List.of("a", " ", "世", "😀", "\u0301", "\033b", "\033f", "\033d", UP, LEFT));
        "\001\002\005\006\007\010\t\013\014\016\022\024\025\027\031"
                .chars()
                .forEach(key -> keys.add(Character.toString(key)));
        for (int i = 0; i < 500; i++) {
            String line =
                    type(random.ints(30, 0, keys.size()).mapToObj(keys::get).collect(Collectors.joining()) + "\r");
            assertTrue(UTF_8.newEncoder().canEncode(line) && line.chars().allMatch(c -> c >= ' '), line);
        }
    }

    @Test
    void aWideCharacterThatDoesNotFitStartsTheNextRow() {
        Display display = new Display(4);
        assertEquals("\r\033[Jabc世\033[90mh\033[0m\r\033[2C", display.draw("abc世", 4, "hint"));
        assertEquals("\033[1A\r\033[Jabcd \r\033[1A\r\033[1C", display.draw("abcd", 1, ""));
    }

    @Test
    void secretsStayOutOfTheHistoryFile(@TempDir Path folder) throws IOException {
        Path file = folder.resolve("history");
        List.of(
                        "AUTH pw",
                        "3 auth pw",
                        "auth \"pw",
                        "hello 3 setname n auth u pw",
                        "acl setuser u >pw",
                        "config set hz 5 RequirePass pw",
                        "migrate h 1 k 0 1 auth2 u pw",
                        "sentinel set m auth-pass pw",
                        "get auth",
                        "get auth",
                        "config get requirepass")
                .forEach(new History(Optional.of(file))::add);
        assertEquals(List.of("get auth", "config get requirepass"), new History(Optional.of(file)).lines());
    }
}
