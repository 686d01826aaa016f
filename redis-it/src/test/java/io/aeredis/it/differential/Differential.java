package io.aeredis.it.differential;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.ServerProcess;
import io.aeredis.it.differential.Template.Comparison;
import io.aeredis.server.RedisServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;

/**
 * Sends the same seeded random requests, one in eight of them damaged, to this server and to an installed Redis, and
 * compares the typed replies. The property {@code differential.seed} picks another run.
 */
final class Differential {
    private static final int REQUESTS = 12_000;
    private static final int DAMAGED_ONE_IN = 8;
    /** No small positive number is among these, since as a time to live it would make the run depend on the clock. */
    private static final List<String> JUNK =
            List.of("", "junk", "0", "-1", "1.5", " 1", "NX", "9223372036854775807", "99999999999999999999");

    private final List<Template> templates = new ArrayList<>();
    private final Map<String, List<String>> vocabulary = new HashMap<>();
    private final List<List<String>> setUp = new ArrayList<>();
    private final List<BiPredicate<List<String>, RespValue>> oldBehaviour = new ArrayList<>();
    private UnaryOperator<RespValue> respelling = UnaryOperator.identity();

    Differential() {
        words("key", "a", "b", "c", "d", "e");
        words(
                "value",
                "",
                "v",
                "hello world",
                "0",
                "7",
                "-12",
                "007",
                "3.5",
                "9223372036854775807",
                "\0\u00ff\r\n",
                "x".repeat(70));
        words("index", "0", "1", "2", "3", "7", "100", "-1", "-2", "-5", "-100");
        words("count", "0", "1", "2", "3", "10", "-1", "-4");
        words("pattern", "*", "a", "?", "[a-c]", "[^a]*", "*l*", "\\a", "*7");
    }

    /** Sets the words that {@code $name} stands for. */
    void words(String name, String... words) {
        vocabulary.put(name, List.of(words));
    }

    Template add(String text) {
        Template template = new Template(text);
        templates.add(template);
        return template;
    }

    /** Adds a command that runs once on both servers before the random ones. */
    void first(String... command) {
        setUp.add(List.of(command));
    }

    /** Compares doubles by their value and not by their spelling. */
    void respellDoubles() {
        respelling = Replies::respellDoubles;
    }

    /** Excuses a reply of the installed Redis that 7.2 no longer gives. Both must still leave the same data behind. */
    void changedSince70(BiPredicate<List<String>, RespValue> requestAndRedisReply) {
        oldBehaviour.add(requestAndRedisReply);
    }

    /** Excuses an error of the installed Redis that holds the text, since 7.2 words it differently. */
    void errorChangedSince70(String command, String text) {
        changedSince70((request, reply) -> request.get(0).equals(command)
                && reply instanceof RespValue.Failure failure
                && failure.text().contains(text));
    }

    void run(int protocol) throws IOException {
        run(protocol, Installed.program("redis-server"));
    }

    void run(int protocol, Path redisProgram) throws IOException {
        long seed = Long.getLong("differential.seed", 1) * 10 + protocol;
        Random random = new Random(seed);
        RedisServer.Builder builder = RedisServer.builder();
        ServerProcess.ioThreadSettings().forEach(builder::setting);
        try (ServerProcess redis = new ServerProcess(redisProgram);
                RedisServer aeredis = builder.start();
                RespClient expected = redis.connect();
                RespClient actual = ServerProcess.connect(aeredis.port())) {
            first("HELLO", Integer.toString(protocol));
            for (List<String> command : setUp) {
                assertFalse(expected.call(command) instanceof RespValue.Failure, command::toString);
                assertFalse(actual.call(command) instanceof RespValue.Failure, command::toString);
            }
            Deque<List<String>> recent = new ArrayDeque<>();
            for (int i = 0; i < REQUESTS; i++) {
                Template template = templates.get(random.nextInt(templates.size()));
                List<String> request = template.generate(random, vocabulary);
                if (template.mayBeDamaged && random.nextInt(DAMAGED_ONE_IN) == 0) {
                    damage(request, random);
                }
                recent.addFirst(request);
                send(expected, template, request);
                send(actual, template, request);
                RespValue wanted = receive(expected, template);
                RespValue got = receive(actual, template);
                if (oldBehaviour.stream().noneMatch(excuse -> excuse.test(request, wanted))) {
                    assertEquals(
                            comparable(wanted, template.comparison),
                            comparable(got, template.comparison),
                            () -> "request " + recent.size() + ", latest first: "
                                    + recent.stream().limit(12).toList());
                }
            }
        }
    }

    private RespValue comparable(RespValue reply, Comparison comparison) {
        return Replies.normalise(respelling.apply(reply), comparison);
    }

    private static void send(RespClient client, Template template, List<String> request) throws IOException {
        for (List<String> command :
                template.inTransaction ? List.of(List.of("MULTI"), request, List.of("EXEC")) : List.of(request)) {
            client.send(command);
        }
        client.flush();
    }

    private static RespValue receive(RespClient client, Template template) throws IOException {
        if (!template.inTransaction) {
            return client.read();
        }
        assertEquals(new RespValue.Status("OK"), client.read());
        RespValue queued = client.read();
        return client.read() instanceof RespValue.Aggregate replies
                ? replies.items().get(0)
                : queued;
    }

    private static void damage(List<String> request, Random random) {
        String junk = JUNK.get(random.nextInt(JUNK.size()));
        int at = 1 + random.nextInt(request.size());
        if (at == request.size()) {
            request.add(junk);
        } else if (random.nextBoolean()) {
            request.set(at, junk);
        } else {
            request.subList(at, request.size()).clear();
        }
    }
}
