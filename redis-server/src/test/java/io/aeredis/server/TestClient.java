package io.aeredis.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.ae.resp.RespValue.Aggregate;
import io.aeredis.server.config.Directive;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A connection for tests. Commands are typed as in redis-cli, and replies are shown on one line: {@code +OK},
 * {@code -ERR text}, {@code :1}, {@code ,1.5}, a bulk string as it is, {@code nil}, {@code nil[]}, {@code [array]},
 * {@code ~[set]}, <code>{map}</code> and {@code >[push]}.
 */
public final class TestClient implements AutoCloseable {
    private final RespClient client;

    public TestClient(SocketAddress address) {
        client = unchecked(() -> RespClient.connect(address, Duration.ofSeconds(30)));
    }

    /** Runs a command and checks its reply. */
    public TestClient expect(String command, String reply) {
        assertEquals(reply, call(command), command);
        return this;
    }

    /** Runs commands that must not fail. */
    public TestClient run(String... commands) {
        for (String command : commands) {
            send(command);
            RespValue reply = readValue();
            assertFalse(reply instanceof RespValue.Failure, () -> command + ": " + reply);
        }
        return this;
    }

    public String call(String command) {
        send(command);
        return read();
    }

    /** Runs a command that replies with an array or a set, and returns its items sorted. */
    public List<String> sorted(String command) {
        send(command);
        return assertInstanceOf(Aggregate.class, readValue()).items().stream()
                .map(TestClient::show)
                .sorted()
                .toList();
    }

    /** Returns a field of INFO, or null. */
    public String info(String field) {
        Matcher line = Pattern.compile("^" + Pattern.quote(field) + ":(.*)$", Pattern.MULTILINE)
                .matcher(call("INFO all"));
        return line.find() ? line.group(1) : null;
    }

    /** Sends a command without waiting for its reply. */
    public void send(String command) {
        unchecked(() -> {
            client.send(Directive.split(command, "test"));
            client.flush();
            return client;
        });
    }

    public void sendRaw(String bytes) {
        unchecked(() -> {
            client.sendRaw(bytes);
            client.flush();
            return client;
        });
    }

    public String read() {
        return show(readValue());
    }

    public RespValue readValue() {
        return unchecked(client::read);
    }

    /** Checks that the server has closed the connection. */
    public void expectClosed() {
        IOException end = assertThrows(IOException.class, client::read);
        assertFalse(end instanceof SocketTimeoutException, "the connection stayed open");
    }

    @Override
    public void close() {
        unchecked(() -> {
            client.close();
            return client;
        });
    }

    static String show(RespValue value) {
        if (value instanceof Aggregate aggregate) {
            String items = aggregate.items().stream().map(TestClient::show).collect(Collectors.joining(", "));
            return switch (aggregate.kind()) {
                case ARRAY -> "[" + items + "]";
                case SET -> "~[" + items + "]";
                case MAP -> "{" + items + "}";
                case PUSH -> ">[" + items + "]";
            };
        } else if (value instanceof RespValue.Bulk bulk) {
            return bulk.text();
        } else if (value instanceof RespValue.Verbatim verbatim) {
            return verbatim.text();
        } else if (value instanceof RespValue.Status status) {
            return "+" + status.text();
        } else if (value instanceof RespValue.Failure failure) {
            return "-" + failure.text();
        } else if (value instanceof RespValue.Int number) {
            return ":" + number.value();
        } else if (value instanceof RespValue.Decimal decimal) {
            return "," + decimal.spelling();
        } else if (value instanceof RespValue.Nil nil) {
            return nil == RespValue.Nil.ARRAY ? "nil[]" : "nil";
        }
        return value.toString();
    }

    private interface Io<T> {
        T run() throws IOException;
    }

    private static <T> T unchecked(Io<T> action) {
        try {
            return action.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
