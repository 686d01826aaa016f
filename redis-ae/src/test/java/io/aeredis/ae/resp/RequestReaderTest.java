package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.net.BufferPool;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestReaderTest {
    private static final long MAX_BULK = 512 << 20;

    private final RequestReader reader = new RequestReader(new BufferPool());
    private final RequestBatch batch = new RequestBatch();
    private final List<List<String>> requests = new ArrayList<>();

    @Test
    void requestsMayBeSplitAtAnyByte() throws IOException {
        String input = "*2\r\n$4\r\nECHO\r\n$4\r\n\r\n\0*\r\nset \"a b\\x41\\n\" "
                + "'it\\'s'\r\n*0\r\n*-1\r\n\r\nPING\n*1\r\n$0\r\n\r\n";
        List<List<String>> expected = List.of(
                List.of("ECHO", "\r\n\0*"),
                List.of("set", "a bA\n", "it's"),
                List.of(),
                List.of(),
                List.of(),
                List.of("PING"),
                List.of(""));
        for (int first = 0; first <= input.length(); first++) {
            for (int second = first; second <= input.length(); second++) {
                requests.clear();
                feed(input.substring(0, first));
                feed(input.substring(first, second));
                feed(input.substring(second));
                assertEquals(expected, requests, "split at " + first + " and " + second);
                assertEquals(0, reader.capacity(), "an idle connection owns no buffer");
            }
        }
    }

    @Test
    void longPipelinesSurviveRandomSplits() throws IOException {
        Random random = new Random(1);
        List<List<String>> sent = new ArrayList<>();
        StringBuilder input = new StringBuilder();
        for (int i = 0; i < 2000; i++) {
            List<String> words = random.ints(1 + random.nextInt(5), 0, 1000)
                    .mapToObj(n -> "w".repeat(n < 3 ? 90_000 * n : n % 40) + n)
                    .toList();
            sent.add(words);
            input.append("*").append(words.size()).append("\r\n");
            words.forEach(word -> input.append("$")
                    .append(word.length())
                    .append("\r\n")
                    .append(word)
                    .append("\r\n"));
        }
        for (int at = 0; at < input.length(); ) {
            int end = Math.min(input.length(), at + 1 + random.nextInt(1 << random.nextInt(18)));
            feed(input.substring(at, end));
            at = end;
        }
        assertEquals(sent, requests);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "*x~|invalid multibulk length",
                "*01~|invalid multibulk length",
                "*3000000000~|invalid multibulk length",
                "*1~+a~|expected '$', got '+'",
                "*1~$-1~|invalid bulk length",
                "*1~$536870913~|invalid bulk length",
                "*1~$~|invalid bulk length",
                "*1~$99999999999999999999~|invalid bulk length",
                "get \"a~|unbalanced quotes in request",
                "get \"a\"b~|unbalanced quotes in request"
            })
    void malformedInputIsReportedAfterTheRequestsBeforeIt(String input, String problem) {
        IOException failure =
                assertThrows(ProtocolException.class, () -> feed("PING\r\n" + input.replace("~", "\r\n")));
        assertEquals("Protocol error: " + problem, failure.getMessage());
        assertEquals(List.of(List.of("PING")), requests);
    }

    @ParameterizedTest
    @CsvSource({"'', too big inline request", "*, too big mbulk count string", "*1~$, too big bulk count string"})
    void anEndlessLineIsRefused(String start, String problem) {
        IOException failure =
                assertThrows(ProtocolException.class, () -> feed(start.replace("~", "\r\n") + "1".repeat(70_000)));
        assertEquals("Protocol error: " + problem, failure.getMessage());
    }

    @ParameterizedTest
    @CsvSource({"'', too big inline request", "*, too big mbulk count string", "*1~$, too big bulk count string"})
    void aLongLineIsRefusedThoughItsEndIsThere(String start, String problem) {
        byte[] input = (start + "1".repeat(70_000) + "~").replace("~", "\r\n").getBytes(ISO_8859_1);
        IOException failure = assertThrows(
                ProtocolException.class, () -> new RequestParser().parse(input, 0, input.length, MAX_BULK, batch));
        assertEquals("Protocol error: " + problem, failure.getMessage());
    }

    @Test
    void aDeclaredSizeReservesNothing() throws IOException {
        feed("*2000000000\r\n$536870912\r\nabc");
        assertEquals(BufferPool.SMALLEST, reader.capacity());
    }

    @ParameterizedTest
    @CsvSource({"1, 536870912", "2000000, 16"})
    void aHugeRequestIsCopiedOnlyAFewTimesOver(int count, int length) throws IOException {
        byte[] head = ("$" + length + "\r\n").getBytes(ISO_8859_1);
        long total = (long) count * (head.length + length + 2);
        feed("*" + count + "\r\n");
        long[] sent = {0};
        ReadableByteChannel source = Channels.newChannel(new InputStream() {
            @Override
            public int read() {
                throw new UnsupportedOperationException();
            }

            @Override
            public int read(byte[] target, int offset, int wanted) {
                int at = (int) (sent[0] % (head.length + length + 2));
                int given = Math.min(wanted, at < head.length ? head.length - at : head.length + length + 2 - at);
                System.arraycopy(head, Math.min(at, head.length), target, offset, at < head.length ? given : 0);
                sent[0] += given;
                return given;
            }

            @Override
            public int available() {
                return sent[0] < total ? 1 : 0;
            }
        });
        long copied = 0;
        while (batch.size() == 0) {
            reader.rest();
            int capacity = reader.capacity();
            reader.fill(source);
            copied += reader.capacity() == capacity ? 0 : capacity;
            reader.parse(batch, MAX_BULK);
        }
        assertEquals(count, batch.argumentCount(0));
        assertEquals(length, batch.length(0, count - 1));
        assertTrue(copied < 3 * total, "copied " + copied);
    }

    private void feed(String input) throws IOException {
        InputStream bytes = new ByteArrayInputStream(input.getBytes(ISO_8859_1));
        while (bytes.available() > 0) {
            reader.fill(Channels.newChannel(bytes));
            for (reader.parse(batch, MAX_BULK); batch.size() > 0; reader.parse(batch, MAX_BULK)) {
                // Leaving the rest of a long batch to be parsed again is what a blocked client does.
                for (int request = 0; request < Math.min(batch.size(), 5); request++) {
                    requests.add(wordsOf(request));
                    reader.consume(batch, request);
                }
            }
            reader.rest();
        }
    }

    private List<String> wordsOf(int request) {
        return IntStream.range(0, batch.argumentCount(request))
                .mapToObj(i -> new String(
                        batch.array(request), batch.offset(request, i), batch.length(request, i), ISO_8859_1))
                .toList();
    }
}
