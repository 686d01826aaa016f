package io.aeredis.server;

import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.command.Command;
import io.aeredis.server.config.Setting;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Keeps the two generated pages of the manual equal to the declarations. {@code -Ddocs.write=true} rewrites them. */
class ReferenceDocsTest {
    private final TestServer server = new TestServer();

    @AfterEach
    void stop() {
        server.close();
    }

    @Test
    void theCommandReferenceIsCurrent() throws IOException {
        Map<String, StringBuilder> groups = new TreeMap<>();
        for (Command command :
                server.inside(context -> context.dispatcher().commands().all())) {
            groups.computeIfAbsent(
                            command.group(),
                            group -> new StringBuilder("\n## " + group + "\n\n| Command | Does |\n|---|---|\n"))
                    .append(row(code(command.typedName() + " " + command.syntax()), command.summary()));
        }
        check("commands.md", String.join("", groups.values()));
    }

    @Test
    void theSettingsReferenceIsCurrent() throws IOException {
        StringBuilder table =
                new StringBuilder("\n| Setting | Values | Default | CONFIG SET | Meaning |\n|---|---|---|---|---|\n");
        server.inside(context -> context.config().settings()).stream()
                .sorted(Comparator.comparing(Setting::name))
                .forEach(setting -> table.append(row(
                        setting.names().stream().map(ReferenceDocsTest::code).collect(Collectors.joining(", ")),
                        setting.syntax(),
                        code(setting.defaultText()),
                        setting.isMutable() ? "yes" : "no",
                        setting.description())));
        check("configuration.md", table.toString());
    }

    private static void check(String page, String generated) throws IOException {
        String marker = "<!-- The rest of this page is generated from the declarations; see contributing.md. -->\n";
        Path file = Path.of("..", "docs", page);
        String present = Files.readString(file);
        String expected = present.substring(0, present.indexOf(marker)) + marker + generated;
        if (Boolean.getBoolean("docs.write")) {
            Files.writeString(file, expected);
        }
        assertTrue(
                expected.equals(Files.readString(file)),
                page + " is out of date; run the tests with -Ddocs.write=true");
    }

    private static String row(String... cells) {
        return Arrays.stream(cells)
                .map(cell -> cell.replace("|", "\\|"))
                .collect(Collectors.joining(" | ", "| ", " |\n"));
    }

    private static String code(String text) {
        return text.isEmpty() ? "" : "`" + text.strip() + "`";
    }
}
