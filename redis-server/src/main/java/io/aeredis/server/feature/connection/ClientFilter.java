package io.aeredis.server.feature.connection;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.Endpoint;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientType;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.spi.Accounts;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;

/** Reads the words with which CLIENT LIST and CLIENT KILL pick clients. */
final class ClientFilter {
    private ClientFilter() {}

    static Predicate<Client> ofType(Slice type) {
        ClientType wanted = ClientType.named(type.toString())
                .orElseThrow(() -> ReplyError.of("Unknown client type '" + Arguments.printable(type) + "'"));
        return client -> ClientType.of(client) == wanted;
    }

    static Predicate<Client> ofAddress(Slice address, Function<Connection, Endpoint> end) {
        String wanted = address.toString();
        return client -> end.apply(client.connection()).toString().equals(wanted);
    }

    /** Reads the name and value pairs of CLIENT KILL. */
    static Predicate<Client> read(Call call, Accounts accounts) {
        List<Predicate<Client>> conditions = new ArrayList<>();
        boolean sparesCaller = true;
        for (Options options = call.options(2); options.hasNext(); ) {
            if (options.accept("SKIPME", 1)) {
                sparesCaller = options.nextChoice("yes", "no");
            } else {
                conditions.add(readCondition(call, options, accounts));
            }
        }
        Client spared = sparesCaller ? call.client() : null;
        return client -> !client.equals(spared) && conditions.stream().allMatch(condition -> condition.test(client));
    }

    private static Predicate<Client> readCondition(Call call, Options options, Accounts accounts) {
        if (options.accept("ID", 1)) {
            long id = call.args().integer(options.nextIndex(), 1, Long.MAX_VALUE, "client-id should be greater than 0");
            return client -> client.id() == id;
        }
        if (options.accept("TYPE", 1)) {
            return ofType(options.next());
        }
        if (options.accept("ADDR", 1)) {
            return ofAddress(options.next(), Connection::remote);
        }
        if (options.accept("LADDR", 1)) {
            return ofAddress(options.next(), Connection::local);
        }
        if (options.accept("MAXAGE", 1)) {
            long seconds = call.args().integer(options.nextIndex(), "maxage is not an integer or out of range");
            if (seconds <= 0) {
                throw ReplyError.of("maxage should be greater than 0");
            }
            return client -> (call.now() - client.createdMillis()) / 1000 >= seconds;
        }
        if (!options.accept("USER", 1)) {
            throw ReplyError.syntax();
        }
        Slice user = options.next();
        return accounts.clientsOf(user.toString())
                .orElseThrow(() -> ReplyError.of("No such user '" + Arguments.printable(user) + "'"));
    }
}
