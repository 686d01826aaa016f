package io.aeredis.server.feature.limits;

import io.aeredis.ae.Clock;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientType;
import io.aeredis.server.client.Clients;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.Cron;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayDeque;

/** Visits every client about once a second, a share of them at each tick. */
final class ClientSweep {
    private static final int MIN_CLIENTS_PER_TICK = 5;

    private final Clients clients;
    private final Cron cron;
    private final Clock clock;
    private final Log log;
    private final BufferSizing sizing;
    private final Setting<Long> timeoutSeconds;
    private final ArrayDeque<Client> unvisited = new ArrayDeque<>();
    private int roundSize;

    ClientSweep(FeatureContext context, BufferSizing sizing) {
        this.sizing = sizing;
        clients = context.clients();
        cron = context.cron();
        clock = context.loop().clock();
        log = context.log();
        timeoutSeconds = context.config()
                .setting("timeout", SettingTypes.integer(0, Integer.MAX_VALUE), "0")
                .describedAs("Seconds after which an idle client is closed, unless it is blocked, subscribed, a monitor"
                        + " or a replication link; 0 for never.");
    }

    void tick() {
        if (unvisited.isEmpty()) {
            unvisited.addAll(clients.all());
            roundSize = unvisited.size();
        }
        long nowMillis = clock.epochMillis();
        long share = Math.max(roundSize / cron.hz() + 1, MIN_CLIENTS_PER_TICK);
        for (long i = 0; i < share && !unvisited.isEmpty(); i++) {
            visit(unvisited.removeFirst(), nowMillis);
        }
    }

    private void visit(Client client, long nowMillis) {
        if (client.is(ClientFlag.CLOSED)) {
            return;
        }
        long idleMillis = nowMillis - client.lastActiveMillis();
        if (timeoutSeconds.get() > 0 && idleMillis > timeoutSeconds.get() * 1000 && !isMeantToWait(client)) {
            log.verbose("Closing idle client");
            clients.close(client);
            return;
        }
        sizing.fit(client, nowMillis);
        clients.noteMemory(client);
        if (client.countedOutputBytes() > 0) {
            // Writing checks the output limits, which a client can pass by the mere passing of time.
            clients.scheduleWrite(client);
        }
    }

    private static boolean isMeantToWait(Client client) {
        return client.isWaiting() || client.is(ClientFlag.MONITOR) || ClientType.of(client) != ClientType.NORMAL;
    }
}
