package io.aeredis.server.dispatch;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import java.util.LinkedHashMap;
import java.util.Map;

/** Requests that an admission check has put off. They are dispatched again, in order, after they are released. */
public final class Parking {
    private final Map<Client, Arguments> parked = new LinkedHashMap<>();
    private final Dispatcher dispatcher;
    private final Clients clients;
    private final EventLoop loop;
    private boolean releasing;

    Parking(Dispatcher dispatcher, Clients clients, EventLoop loop) {
        this.dispatcher = dispatcher;
        this.clients = clients;
        this.loop = loop;
        // Not as a task: tasks still run after a shutdown's last save, and what they wrote would be lost.
        loop.beforeSleep(this::retry);
        clients.addListener(new ClientListener() {
            @Override
            public void reset(Client client) {
                parked.remove(client);
            }
        });
    }

    /** Holds the request, and any that its client sends after it. */
    public void park(Call call) {
        call.client().set(ClientFlag.PARKED, true);
        parked.put(call.client(), call.args().copy());
    }

    /** Lets all parked requests try again, at the start of the loop's next turn. */
    public void releaseAll() {
        if (!parked.isEmpty()) {
            releasing = true;
            loop.stayAwake();
        }
    }

    long pausedCount() {
        return parked.keySet().stream()
                .filter(client -> client.is(ClientFlag.PAUSED))
                .count();
    }

    private void retry() {
        if (!releasing) {
            return;
        }
        releasing = false;
        Map<Client, Arguments> released = new LinkedHashMap<>(parked);
        parked.clear();
        dispatcher.startBatch();
        released.forEach((client, request) -> {
            client.set(ClientFlag.PARKED, false);
            client.set(ClientFlag.PAUSED, false);
            if (!client.is(ClientFlag.CLOSED)) {
                dispatcher.dispatch(client, request);
                clients.resume(client);
            }
        });
    }
}
