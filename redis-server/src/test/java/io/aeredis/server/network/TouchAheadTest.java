package io.aeredis.server.network;

import static java.util.stream.Collectors.joining;

import io.aeredis.server.CommandTestBase;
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

    private static String words(int count, IntFunction<String> word) {
        return IntStream.range(0, count).mapToObj(word).collect(joining(" "));
    }
}
