package io.aeredis.ae.resp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aeredis.ae.net.BufferPool;
import io.aeredis.ae.resp.RespValue.Aggregate;
import io.aeredis.ae.resp.RespValue.Kind;
import io.aeredis.fuzz.Fuzz;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RespFuzzTest {
    private static final List<String> TOKENS = List.of(
            "\r\n",
            "\n",
            "*",
            "$",
            "-",
            "0",
            "\"",
            "'",
            "\\x",
            " ",
            "*1\r\n",
            "$0\r\n\r\n",
            "%1\r\n",
            "|1\r\n",
            "_\r\n");

    private final BufferPool pool = new BufferPool();
    private final RequestBatch batch = new RequestBatch();

    /** The requests of an input, and the error that ended it or else the empty string. */
    private record Outcome(List<List<String>> requests, String error) {}

    @Test
    void requestsDoNotDependOnHowTheyArriveAndSurviveBothSpellings() {
        List<String> samples = List.of(
                "*3\r\n$3\r\nSET\r\n$1\r\nk\r\n$12\r\nhello\r\nworld\r\n*1\r\n$4\r\nPING\r\n",
                "set \"a b\\x41\\n\" 'it\\'s'\r\nPING\n\r\n*0\r\n*-1\r\n*2\r\n$0\r\n\r\n$1\r\n*\r\n",
                "*1\r\n$4\r\nPING\r\nGET k\n".repeat(20));
        new Fuzz(samples, TOKENS).run(2000, (input, random) -> {
            Outcome whole = requests(input, input::length, () -> RequestBatch.CAPACITY);
            int maxPiece = 1 + random.nextInt(8) + input.length() / 100;
            assertEquals(whole, requests(input, () -> 1 + random.nextInt(maxPiece), () -> 1 + random.nextInt(4)));
            String respelled = whole.requests().stream()
                    .map(words ->
                            random.nextBoolean() && words.toString().length() < 1000 ? inline(words) : multibulk(words))
                    .collect(Collectors.joining());
            assertEquals(new Outcome(whole.requests(), ""), requests(respelled, respelled::length, () -> 1));
            return whole.error().isEmpty();
        });
    }

    @Test
    void aReplyNeedsAllItsBytesAndNoMoreAndSurvivesARoundTrip() {
        List<String> samples = List.of(
                "*5\r\n+OK\r\n-ERR no\r\n:-12\r\n$4\r\na\r\nb\r\n*2\r\n$-1\r\n*-1\r\n",
                "%2\r\n,1.5\r\n(123\r\n#t\r\n~2\r\n_\r\n#f\r\n",
                "|1\r\n+ttl\r\n:3\r\n>2\r\n=7\r\ntxt:abc\r\n!5\r\nERR x\r\n");
        new Fuzz(samples, TOKENS).run(20_000, (input, random) -> {
            ByteArrayInputStream bytes = stream(input);
            RespValue reply;
            try {
                reply = new ReplyReader(bytes).read();
            } catch (ProtocolException | EOFException refused) {
                return false;
            }
            String used = input.substring(0, input.length() - bytes.available());
            String spelled = spell(reply);
            assertEquals(spelled, spell(reply(used)));
            assertThrows(EOFException.class, () -> reply(used.substring(0, random.nextInt(used.length()))));
            assertEquals(spelled, spell(reply(spelled)));
            return true;
        });
    }

    private Outcome requests(String input, IntSupplier pieceBytes, IntSupplier requestsAtOnce) throws IOException {
        RequestReader reader = new RequestReader(pool);
        Pieces source = new Pieces(ByteBuffer.wrap(input.getBytes(ISO_8859_1)), pieceBytes);
        List<List<String>> requests = new ArrayList<>();
        try {
            while (source.rest().hasRemaining()) {
                reader.fill(source);
                for (reader.parse(batch, 1 << 20); batch.size() > 0; reader.parse(batch, 1 << 20)) {
                    int count = Math.min(batch.size(), requestsAtOnce.getAsInt());
                    IntStream.range(0, count).forEach(request -> requests.add(wordsOf(request)));
                    reader.consume(batch, count - 1);
                }
                reader.rest();
            }
            return new Outcome(requests, "");
        } catch (ProtocolException e) {
            return new Outcome(requests, e.getMessage());
        } finally {
            reader.clear();
        }
    }

    private List<String> wordsOf(int request) {
        return IntStream.range(0, batch.argumentCount(request))
                .mapToObj(i -> new String(
                        batch.array(request), batch.offset(request, i), batch.length(request, i), ISO_8859_1))
                .toList();
    }

    private static String inline(List<String> words) {
        return words.stream()
                .map(word -> QuotedWords.quote(word.getBytes(ISO_8859_1)))
                .collect(Collectors.joining(" ", "", "\r\n"));
    }

    private static String multibulk(List<String> words) {
        return words.stream()
                .map(word -> sized('$', word))
                .collect(Collectors.joining("", "*" + words.size() + "\r\n", ""));
    }

    private static String sized(char type, String body) {
        return type + "" + body.length() + "\r\n" + body + "\r\n";
    }

    private static ByteArrayInputStream stream(String input) {
        return new ByteArrayInputStream(input.getBytes(ISO_8859_1));
    }

    private static RespValue reply(String input) throws IOException {
        return new ReplyReader(stream(input)).read();
    }

    private static String spell(RespValue value) {
        if (value instanceof Aggregate aggregate) {
            int count = aggregate.items().size() / (aggregate.kind() == Kind.MAP ? 2 : 1);
            StringBuilder text =
                    new StringBuilder().append("*~%>".charAt(aggregate.kind().ordinal()));
            text.append(count).append("\r\n");
            for (RespValue item : aggregate.items()) {
                text.append(spell(item));
            }
            return text.toString();
        } else if (value instanceof RespValue.Attributed attributed) {
            return "|" + spell(attributed.attributes()).substring(1) + spell(attributed.value());
        } else if (value instanceof RespValue.Bulk bulk) {
            return sized('$', bulk.text());
        } else if (value instanceof RespValue.Failure failure) {
            return sized('!', failure.text());
        } else if (value instanceof RespValue.Verbatim verbatim) {
            return sized('=', verbatim.format() + ":" + verbatim.text());
        }
        return line(value) + "\r\n";
    }

    private static String line(RespValue value) {
        if (value instanceof RespValue.Status status) {
            return "+" + status.text();
        } else if (value instanceof RespValue.Int number) {
            return ":" + number.value();
        } else if (value instanceof RespValue.Decimal decimal) {
            return "," + decimal.spelling();
        } else if (value instanceof RespValue.BigNumber number) {
            return "(" + number.digits();
        } else if (value instanceof RespValue.Bool bool) {
            return bool.value() ? "#t" : "#f";
        }
        return List.of("$-1", "*-1", "_").get(((RespValue.Nil) value).ordinal());
    }

    private record Pieces(ByteBuffer rest, IntSupplier pieceBytes) implements ReadableByteChannel {
        @Override
        public int read(ByteBuffer target) {
            int count = Math.min(pieceBytes.getAsInt(), Math.min(rest.remaining(), target.remaining()));
            target.put(rest.slice(rest.position(), count));
            rest.position(rest.position() + count);
            return count;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {}
    }
}
