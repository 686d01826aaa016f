package io.aeredis.server.feature.sort;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.TestClient;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SortCommandsTest extends CommandTestBase {
    @Test
    void weightsAndResultsComeFromStringsAndHashes() {
        client.run("RPUSH ids 1 2 3", "MSET age:1 30 age:2 -5", "HSET user:1 name ann", "HSET user:2 name bob")
                .expect("SORT ids BY age:* GET # GET user:*->name", "[2, bob, 3, nil, 1, ann]")
                .expect("SORT_RO ids BY user:*->name ALPHA DESC LIMIT 0 2", "[2, 1]")
                .expect("SORT ids GET user:* GET age:*->name LIMIT 0 1", "[nil, nil]");
    }

    @Test
    void whatIsStoredDoesNotDependOnTheOrderOfASet() {
        for (String options : List.of("BY nosort", "BY missing:* ALPHA", "BY missing:*")) {
            client.run("SADD s c a d b", "SORT s " + options + " STORE out").expect("LRANGE out 0 -1", "[a, b, c, d]");
        }
    }

    @Test
    void theResultMayReplaceItsSourceOrAWeight() {
        IntStream.range(0, 20).forEach(n -> client.run("RPUSH l " + n, "SET w" + n + " " + -n));
        client.expect("SORT l BY w* GET w* STORE w19", ":20").expect("LINDEX w19 0", "-19");
        client.expect("SORT l DESC LIMIT 1 2 STORE l", ":2").expect("LRANGE l 0 -1", "[18, 17]");
        client.expect("SORT missing STORE l", ":0").expect("EXISTS l", ":0");
    }

    @Test
    void aBadScoreLeavesTheDestinationAlone() {
        client.run("RPUSH l 1 1e999", "SET out kept")
                .expect("SORT l STORE out", "-ERR One or more scores can't be converted into double")
                .expect("SORT_RO l STORE out", SYNTAX_ERROR)
                .expect("GET out", "kept");
    }

    @Test
    void whatIsStoredIsWholeEvenIfTheClientIsPastItsOutputLimit() {
        client.run("RPUSH l 2 1", "SADD s m", "SET out old");
        client.run("CONFIG SET client-output-buffer-limit \"normal 1mb 0 0\"");
        TestClient greedy = server.connect().run("MULTI", "SRANDMEMBER s -1000000", "SORT l STORE out");
        greedy.send("EXEC");
        greedy.expectClosed();
        client.expect("LRANGE out 0 -1", "[1, 2]");
    }

    @Test
    void aFieldThatHasExpiredIsMissingEvenWhereItMustStay() {
        client.run("RPUSH ids 1 2", "HSET u:1 rank 9 kept k", "HSET u:2 rank 5", "HPEXPIRE u:1 10 FIELDS 1 rank");
        client.run("CLIENT PAUSE 60000 WRITE");
        server.advanceMillis(11);
        client.expect("SORT_RO ids BY u:*->rank GET # GET u:*->rank", "[1, nil, 2, 5]");
    }

    @Test
    void onlyStoringIsPropagatedAndItWakesWaiters() {
        client.run("RPUSH l 2 1");
        TestClient waiter = blockedOn("BLPOP out 0");
        expectEffects("SORT l");
        expectEffects("SORT l STORE out", "SORT l STORE out", "LPOP out");
        assertEquals("[out, 1]", waiter.read());
    }

    @Test
    void theLastDestinationIsAKey() {
        client.expect("COMMAND GETKEYS SORT l STORE a GET store STORE b BY store ALPHA", "[l, b]")
                .expect("COMMAND GETKEYS SORT l STORE store ALPHA", "[l, store]");
    }

    @Test
    void aWindowMatchesTheFullSort() {
        Random random = new Random(1);
        for (int size = 0; size < 300; size++) {
            List<Integer> sorted = IntStream.range(0, size).boxed().toList();
            Integer[] items = sorted.toArray(new Integer[0]);
            Collections.shuffle(Arrays.asList(items), random);
            int from = random.nextInt(size + 1);
            int to = random.nextInt(from, size + 1);
            PartialSort.sort(items, from, to, Comparator.naturalOrder(), random);
            assertEquals(sorted.subList(from, to), Arrays.asList(items).subList(from, to));
        }
    }
}
