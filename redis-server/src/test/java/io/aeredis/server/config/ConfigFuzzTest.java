package io.aeredis.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.fuzz.Fuzz;
import io.aeredis.server.TestServer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ConfigFuzzTest {
    private static final List<String> TOKENS = List.of(
            " ", "\"", "'", "\\", "\\x", "\\x00", "\\n", "#", "\n", "\r\n", "\"\"", "-", "%", "gb", "k", "1", " 7",
            ".");

    @Test
    void aFileIsRefusedOrSurvivesARoundTrip() {
        String file = "# comment\n\nPort 6379\n  save 900 1 300 10\r\nrequirepass \"a b\\x41\\n\"\nlogfile 'it\\'s'\n";
        List<String> samples = List.of(
                file,
                "\u00ef\u00bb\u00bf" + file,
                "\u00ff\u00fe" + file.replaceAll("(?s)(.)", "$1\0"),
                "dir \"a/b\"\ndir c\n");
        new Fuzz(samples, TOKENS).run(4000, (input, random) -> {
            List<Directive> directives;
            try {
                directives = parse(input);
            } catch (ConfigException refused) {
                assertTrue(refused.getMessage().startsWith("fuzz, line "), refused.getMessage());
                return false;
            }
            // An unquoted name that starts with '#' would be a comment.
            String respelled = directives.stream()
                    .map(directive -> QuotedWords.quote(directive.name().getBytes(ISO_8859_1)) + " "
                            + Directive.join(directive.words()))
                    .collect(Collectors.joining("\n"));
            assertEquals(wordsOf(directives), wordsOf(parse(respelled)));
            return true;
        });
    }

    /** The settings are those of a server that has stopped, so no value takes effect. */
    @Test
    void aValueIsRefusedOrComesBackFromTheLineThatARewriteGivesIt() {
        Config config;
        try (TestServer server = new TestServer()) {
            config = server.inside(context -> context.config());
        }
        List<String> samples = new ArrayList<>();
        config.settings().forEach(setting -> samples.add(setting.directive().line()));
        for (int weight = 0; weight < 10; weight++) {
            samples.addAll(List.of("""
                    save 900 1 300 10; client-output-buffer-limit replica 256mb 64mb 60 pubsub 1k 2 3; maxmemory 1gb
                    notify-keyspace-events KEA; oom-score-adj-values 0 200 800; maxmemory-clients 10%
                    latency-tracking-info-percentiles 50 99.9; bind 127.0.0.1 -::1; replicaof 127.0.0.1 6379
                    shutdown-on-sigint nosave now; tls-protocols "TLSv1.2 TLSv1.3"
                    unixsocketperm 700; requirepass 'a b'""".split("; |\n")));
        }
        new Fuzz(samples, TOKENS).run(8000, (input, random) -> {
            Setting<?> setting;
            Runnable undo;
            try {
                Optional<Directive> directive = ConfigFile.parseLine(input, "fuzz");
                Optional<Setting<?>> found = directive.flatMap(line -> config.find(line.name()));
                if (found.isEmpty()) {
                    return false;
                }
                setting = found.get();
                List<String> words = directive.get().words();
                // CONFIG SET gives all words in one.
                undo = setting.assign(random.nextBoolean() ? words : List.of(String.join(" ", words)));
            } catch (ConfigException refused) {
                return false;
            }
            String line = setting.directive().line();
            assertTrue(setting.isDefault() || setting.followsFrom(parse(line)), line);
            undo.run();
            return true;
        });
    }

    private static List<Directive> parse(String content) {
        return ConfigFile.parse(content.getBytes(ISO_8859_1), "fuzz");
    }

    private static List<Directive> wordsOf(List<Directive> directives) {
        return directives.stream()
                .map(directive -> new Directive(directive.name(), directive.words(), ""))
                .toList();
    }
}
