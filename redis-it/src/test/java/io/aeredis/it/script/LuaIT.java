package io.aeredis.it.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.ServerProcess;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the same chunks here and in a reference: the language in lua5.1, and Redis's libraries in Redis. */
class LuaIT {
    private static final long SEED = Long.getLong("differential.seed", 1);
    private static final int RANDOM_CHUNKS = 700;

    private final Random random = new Random(SEED);

    @Test
    void theLanguageIsLua51(@TempDir Path folder) throws IOException {
        List<String> chunks = new ArrayList<>(resource("language.txt").lines().toList());
        for (int i = 0; i < RANDOM_CHUNKS; i++) {
            chunks.add("local a, b, t = 3, '4', {5, x = 6} local function f(...) return ... end a = " + expression(4)
                    + " return a, " + expression(3));
            chunks.add(patternUse());
            chunks.add(formatUse());
        }
        Path program = Files.writeString(
                folder.resolve("main.lua"),
                resource("describe.lua") + "for line in io.lines() do print(describe(line)) end");
        Process reference = new ProcessBuilder(Installed.program("lua5.1").toString(), program.toString())
                .redirectInput(Files.write(folder.resolve("chunks"), chunks).toFile())
                .redirectErrorStream(true)
                .start();
        compare(
                chunks,
                new String(reference.getInputStream().readAllBytes(), ISO_8859_1)
                        .lines()
                        .toList());
    }

    @Test
    void theLibrariesAreThoseOfRedis() throws IOException {
        List<String> chunks = resource("libraries.txt").lines().toList();
        try (ServerProcess redis = new ServerProcess(Installed.program("redis-server"))) {
            compare(chunks, describe(redis.port(), chunks));
        }
    }

    private static void compare(List<String> chunks, List<String> expected) throws IOException {
        try (RedisServer server = RedisServer.builder().start()) {
            List<String> actual = describe(server.port(), chunks);
            List<String> differences = IntStream.range(0, chunks.size())
                    .filter(i -> !expected.get(i).equals(actual.get(i)))
                    .mapToObj(i ->
                            chunks.get(i) + "\n  reference: " + expected.get(i) + "\n  here:      " + actual.get(i))
                    .toList();
            assertTrue(
                    differences.isEmpty(),
                    () -> differences.size() + " differ:\n"
                            + differences.stream().limit(25).collect(Collectors.joining("\n")));
        }
    }

    private static List<String> describe(int port, List<String> chunks) throws IOException {
        String script = resource("describe.lua") + "return describe(ARGV[1])";
        List<String> descriptions = new ArrayList<>();
        try (RespClient client = ServerProcess.connect(port)) {
            for (String chunk : chunks) {
                RespValue reply = client.call("EVAL", script, "0", chunk);
                descriptions.add(reply instanceof RespValue.Bulk bulk ? bulk.text() : reply.toString());
            }
        }
        return descriptions;
    }

    private static String resource(String name) throws IOException {
        try (InputStream text = LuaIT.class.getResourceAsStream("/lua/" + name)) {
            return new String(text.readAllBytes(), ISO_8859_1);
        }
    }

    private String pick(String choices) {
        String[] words = choices.split(" ");
        return words[random.nextInt(words.length)];
    }

    private String several(int most, String choices) {
        return Stream.generate(() -> pick(choices))
                .limit(random.nextInt(most + 1))
                .collect(Collectors.joining());
    }

    /** Division is left out, since the sign of a NaN shows in a concatenation and depends on the processor. */
    private String expression(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(8)) {
            case 0 -> pick("a a a b b 1 2 7 0.5 '9' t[1] t.x #t nil true false");
            case 1 -> pick("- not") + " " + expression(depth - 1);
            case 2 -> pick("f( ( select('#',") + expression(depth - 1) + ")";
            case 3 -> "({" + expression(depth - 1) + ", f(" + expression(depth - 1) + ", a)})[" + pick("1 2 3") + "]";
            default ->
                expression(depth - 1) + " " + pick("+ - * + .. and or and or == ~= < >=") + " " + expression(depth - 1);
        };
    }

    private String patternUse() {
        String subject = "'" + several(10, "a a b c 1 _ ( ) -") + "'";
        String pattern = "'"
                + several(6, "a b . . %a %d %W [ab] [^a] [a-c] * * + - ? ( ) (.) (a*) () ^ $ %1 %b() %f[a] [ %") + "'";
        return "return string." + pick("find match gsub") + "(" + subject + ", " + pattern + ", " + pick("1 2 -3")
                + ")";
    }

    private String formatUse() {
        double number = (random.nextBoolean() ? random.nextInt(2000) - 500 : random.nextGaussian())
                * Math.pow(10, random.nextInt(24) - 9);
        return "return " + number + ", string.format('%" + several(2, "- + 0 #") + several(1, "3 12")
                + several(1, ".0 .2 .15") + pick("d f e g G") + "', " + number + ")";
    }
}
