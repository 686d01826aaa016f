package io.aeredis.server.client;

import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.server.keyspace.Keyspace;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The lines of CLIENT LIST. Features add their own fields; the order is Redis's. */
final class ClientLines {
    private static final List<String> ORDER =
            List.of(("id addr laddr fd name age idle flags db sub psub ssub multi qbuf qbuf-free "
                            + "argv-mem multi-mem rbs rbp obl oll omem tot-mem events cmd user redir resp "
                            + "lib-name lib-ver")
                    .split(" "));

    private final Map<String, Function<Client, String>> fields;

    ClientLines(Map<String, Function<Client, String>> fields, Keyspace keyspace) {
        this.fields = fields;
        putCount("id", Client::id);
        fields.put("addr", client -> client.connection().remote().toString());
        fields.put("laddr", client -> client.connection().local().toString());
        // The JDK does not tell descriptors. Tools expect a number that is unique among the clients.
        putCount("fd", Client::id);
        fields.put("name", Client::name);
        putCount("age", client -> (keyspace.now() - client.createdMillis()) / 1000);
        putCount("idle", client -> (keyspace.now() - client.lastActiveMillis()) / 1000);
        fields.put("flags", ClientLines::flags);
        putCount("db", client -> client.database().index());
        putCount("qbuf", client -> client.input().bufferedBytes());
        putCount("qbuf-free", client -> client.input().freeBytes());
        putCount("rbs", client -> output(client).startCapacity());
        putCount("rbp", client -> output(client).peakBytes());
        putCount(
                "obl",
                client -> output(client).size() > OutputLimits.FREE_BYTES
                        ? 0
                        : output(client).size());
        putCount("oll", client -> output(client).queuedBuffers());
        putCount("omem", Client::countedOutputBytes);
        putCount("tot-mem", Client::memoryBytes);
        fields.put("events", ClientLines::events);
        fields.put("cmd", Client::lastCommand);
        putCount("resp", client -> client.reply().isResp3() ? 3 : 2);
    }

    String describe(Client client) {
        return ORDER.stream()
                .filter(fields::containsKey)
                .map(name -> name + "=" + fields.get(name).apply(client))
                .collect(Collectors.joining(" "));
    }

    private void putCount(String name, ToLongFunction<Client> value) {
        fields.put(name, client -> Long.toString(value.applyAsLong(client)));
    }

    private static String events(Client client) {
        boolean socketIsFull = output(client).size() > 0 && !client.awaitsWrite;
        return (client.is(ClientFlag.CLOSE_AFTER_REPLY) ? "" : "r") + (socketIsFull ? "w" : "");
    }

    private static OutputBuffer output(Client client) {
        return client.reply().buffer();
    }

    private static String flags(Client client) {
        String letters = Arrays.stream(ClientFlag.values())
                .filter(client::is)
                .map(ClientFlag::letter)
                .collect(Collectors.joining());
        return letters.isEmpty() ? "N" : letters;
    }
}
