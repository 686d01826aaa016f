package io.aeredis.server.feature.connection;

import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.keyspace.Keyspace;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;

/** The lines of CLIENT LIST. Features add their own fields; the order is Redis's. */
final class ClientLines {
    private static final List<String> ORDER =
            List.of(("id addr laddr fd name age idle flags db sub psub ssub multi qbuf qbuf-free "
                            + "argv-mem multi-mem rbs rbp obl oll omem tot-mem events cmd user redir resp "
                            + "lib-name lib-ver")
                    .split(" "));

    private final Clients clients;

    ClientLines(Clients clients, Keyspace keyspace) {
        this.clients = clients;
        clients.addCount("id", Client::id);
        clients.addField("addr", client -> client.connection().remote().toString());
        clients.addField("laddr", client -> client.connection().local().toString());
        // The JDK does not tell descriptors. Tools expect a number that is unique among the clients.
        clients.addCount("fd", Client::id);
        clients.addField("name", Client::name);
        clients.addCount("age", client -> (keyspace.now() - client.createdMillis()) / 1000);
        clients.addCount("idle", client -> (keyspace.now() - client.lastActiveMillis()) / 1000);
        clients.addField("flags", ClientLines::flags);
        clients.addCount("db", client -> client.database().index());
        clients.addCount("qbuf", client -> client.input().pendingBytes());
        clients.addCount(
                "qbuf-free",
                client -> client.input().capacity() - client.input().pendingBytes());
        clients.addCount("rbs", client -> output(client).newestCapacity());
        clients.addCount("rbp", client -> output(client).size() - output(client).queuedBytes());
        clients.addCount("obl", client -> output(client).size() - output(client).queuedBytes());
        clients.addCount("oll", client -> output(client).queuedBuffers());
        clients.addCount("omem", client -> output(client).queuedBytes());
        clients.addCount("tot-mem", Client::bufferBytes);
        clients.addField("events", client -> output(client).queuedBuffers() > 0 ? "rw" : "r");
        clients.addField("cmd", Client::lastCommand);
        clients.addCount("resp", client -> client.reply().isResp3() ? 3 : 2);
    }

    String describe(Collection<Client> described) {
        StringBuilder text = new StringBuilder();
        Map<String, Function<Client, String>> fields = clients.fields();
        for (Client client : described) {
            StringJoiner line = new StringJoiner(" ", "", "\n");
            ORDER.stream()
                    .filter(fields::containsKey)
                    .forEach(name -> line.add(name + "=" + fields.get(name).apply(client)));
            text.append(line);
        }
        return text.toString();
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
