package io.aeredis.server.feature.dump;

import io.aeredis.ae.Clock;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Services;
import io.aeredis.server.spi.Tls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The connections of MIGRATE. They are kept for a while, since keys tend to move in many calls. */
final class MigrationLinks {
    /** A server, as the command spelled it. */
    record Target(String host, String port) {}

    private record Kept(MigrationLink link, long usedAtMillis) {}

    private static final int MAX_LINKS = 64;
    private static final long KEEP_MILLIS = 10_000;

    /** The one that was used longest ago comes first. */
    private final Map<Target, Kept> links = new LinkedHashMap<>();

    private final Clock clock;
    private final Services services;

    MigrationLinks(FeatureContext context) {
        clock = context.loop().clock();
        services = context.services();
        context.cron().add(() -> closeUnusedSince(clock.epochMillis() - KEEP_MILLIS));
        context.lifecycle().onStop(() -> closeUnusedSince(Long.MAX_VALUE));
        context.info().add("stats", fields -> fields.put("migrate_cached_sockets", links.size()));
    }

    /** Returns a connection on which each wait lasts at most the timeout. */
    MigrationLink open(Target target, long timeoutMillis) {
        Kept kept = links.remove(target);
        MigrationLink link = kept != null ? kept.link() : connect(target, timeoutMillis);
        if (links.size() == MAX_LINKS) {
            close(links.keySet().iterator().next());
        }
        links.put(target, new Kept(link, clock.epochMillis()));
        link.setTimeoutMillis(timeoutMillis);
        return link;
    }

    void close(Target target) {
        links.remove(target).link().close();
    }

    private MigrationLink connect(Target target, long timeoutMillis) {
        try {
            return MigrationLink.connect(
                    new InetSocketAddress(target.host(), Integer.parseInt(target.port())),
                    timeoutMillis,
                    services.get(Tls.class));
        } catch (IOException | IllegalArgumentException e) {
            throw ReplyError.coded("IOERR", "error or timeout connecting to the client");
        }
    }

    private void closeUnusedSince(long millis) {
        for (Target target : List.copyOf(links.keySet())) {
            if (links.get(target).usedAtMillis() < millis) {
                close(target);
            }
        }
    }
}
