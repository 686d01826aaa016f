package io.aeredis.it;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** Keeps redis-cli's built-in commands equal to the server's COMMAND DOCS. {@code -Ddocs.write=true} rewrites them. */
class BuiltInCommandsTest {
    private static final Path FILE = Path.of("../redis-cli/src/main/resources/io/aeredis/cli/help/commands.tsv");
    private static final String HEADING = "# Generated from the server's declarations; see BuiltInCommands.java.\n";

    @Test
    void theListIsCurrent() throws IOException {
        Map<String, String> lines = new TreeMap<>();
        try (RedisServer server =
                        RedisServer.builder().setting("bind", "127.0.0.1").start();
                RespClient client = ServerProcess.connect(server.port())) {
            addCommands(lines, client.call("COMMAND", "DOCS"));
        }
        String expected = HEADING + String.join("", lines.values());
        if (Boolean.getBoolean("docs.write")) {
            Files.writeString(FILE, expected, ISO_8859_1);
        }
        assertTrue(
                expected.equals(Files.readString(FILE, ISO_8859_1)),
                FILE + " is out of date; run the tests with -Ddocs.write=true");
    }

    private static void addCommands(Map<String, String> lines, RespValue commands) {
        fields(commands).forEach((name, value) -> {
            Map<String, RespValue> docs = fields(value);
            StringJoiner line = new StringJoiner("\t", "", "\n")
                    .add(name)
                    .add(text(docs.get("group")))
                    .add(text(docs.get("summary")));
            addArguments(line, docs.get("arguments"));
            lines.put(name, line.toString());
            addCommands(lines, docs.get("subcommands"));
        });
    }

    private static void addArguments(StringJoiner line, RespValue arguments) {
        for (RespValue value : items(arguments)) {
            Map<String, RespValue> argument = fields(value);
            line.add(String.join(
                    ":",
                    text(argument.get("type")),
                    items(argument.get("flags")).stream()
                            .map(BuiltInCommandsTest::text)
                            .collect(Collectors.joining(",")),
                    argument.containsKey("token") ? "=" + text(argument.get("token")) : "",
                    text(argument.get("display_text"))));
            if (argument.containsKey("arguments")) {
                addArguments(line, argument.get("arguments"));
                line.add("end");
            }
        }
    }

    private static Map<String, RespValue> fields(RespValue map) {
        Map<String, RespValue> fields = new HashMap<>();
        List<RespValue> items = items(map);
        for (int i = 0; i < items.size(); i += 2) {
            fields.put(text(items.get(i)), items.get(i + 1));
        }
        return fields;
    }

    private static List<RespValue> items(RespValue value) {
        return value instanceof RespValue.Aggregate aggregate ? aggregate.items() : List.of();
    }

    private static String text(RespValue value) {
        if (value instanceof RespValue.Status status) {
            return status.text();
        }
        return value instanceof RespValue.Bulk bulk ? bulk.text() : "";
    }
}
