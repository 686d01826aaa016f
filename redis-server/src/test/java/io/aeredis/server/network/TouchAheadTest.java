package io.aeredis.server.network;

import static java.util.stream.Collectors.joining;
import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TouchAheadTest extends CommandTestBase {
    @Test
    void requestsOfManyKeysAgreeWithSingleLookupsInALargeTable() {
        client.expect("MSET " + words(5000, n -> "filler" + n + " x"), "+OK");
        for (int count : new int[] {2, 3, 32, 33, 1024, 1500}) {
            client.expect("MSET " + words(count, n -> "key" + n + " " + n), "+OK");
            for (int n = 0; n < count; n++) {
                client.expect("INCR key" + n, ":" + (n + 1));
            }
            client.expect("EXISTS " + words(count, n -> "key" + n + " missing" + n), ":" + count);
            client.expect("DEL " + words(count, n -> "key" + n), ":" + count);
            client.expect("DBSIZE", ":5000");
        }
    }

    @Test
    void aPipelineOfRunsOnFewKeysAgreesWithAModel() {
        client.expect("MSET " + words(5000, n -> "filler" + n + " x"), "+OK");
        client.expect("SADD large " + words(5000, n -> "filler" + n), ":5000");
        Random random = new Random(1);
        Set<String> model = new HashSet<>();
        StringBuilder pipeline = new StringBuilder();
        List<String> expected = new ArrayList<>();
        String key = "large";
        for (int i = 0; i < 2000; i++) {
            key = random.nextInt(5) > 0
                    ? key
                    : List.of("large", "larger", "small").get(random.nextInt(3));
            String words = key + " m" + random.nextInt(20);
            int choice = random.nextInt(3);
            pipeline.append(List.of("SADD ", "SREM ", "SISMEMBER ").get(choice) + words + "\r\n");
            boolean one = choice == 0 ? model.add(words) : choice == 1 ? model.remove(words) : model.contains(words);
            expected.add(one ? ":1" : ":0");
        }
        client.sendRaw(pipeline.toString());
        assertEquals(expected, expected.stream().map(unused -> client.read()).toList());
    }

    private static String words(int count, IntFunction<String> word) {
        return IntStream.range(0, count).mapToObj(word).collect(joining(" "));
    }
}
