package io.aeredis.server.spi;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.command.Call;
import java.util.Optional;
import java.util.function.Predicate;

/** The users as whom clients log in. */
public interface Accounts {
    /** Logs the client of a call in, or logs the failure and throws WRONGPASS. */
    void logIn(Call call, Slice user, Slice password);

    /** Returns the test for the clients of a user, or nothing if there is no such user. */
    Optional<Predicate<Client>> clientsOf(String user);
}
