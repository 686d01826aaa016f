package io.aeredis.server.feature.tracking;

import io.aeredis.server.client.Clients;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.function.BooleanSupplier;

/** Wires client-side caching into clients, the keyspace, INFO and the end of each turn. */
public final class TrackingFeature implements Feature {

    @Override
    public String name() {
        return "tracking";
    }

    @Override
    public void install(FeatureContext context) {
        Clients clients = context.clients();
        Tracking tracking = new Tracking(context.keyspace(), clients, context.dispatcher());
        clients.addListener(tracking);
        context.keyspace().addListener(tracking);

        clients.addCount("redir", tracking::redirectOf);
        context.info().add("clients", fields -> fields.put("tracking_clients", tracking.clientCount()));
        context.info()
                .add(
                        "stats",
                        fields -> fields.put("tracking_total_keys", tracking.readKeys.keyCount())
                                .put("tracking_total_items", tracking.readKeys.markCount())
                                .put("tracking_total_prefixes", tracking.broadcasts.prefixCount()));
        Setting<Long> maxKeys = context.config()
                .setting("tracking-table-max-keys", SettingTypes.integer(0, Long.MAX_VALUE), "1000000")
                .describedAs(
                        "The most keys tracked for client-side caching; the oldest are invalidated. 0 for no limit.");
        BooleanSupplier evictOne = () -> tracking.evictBeyond(maxKeys.get());
        context.loop().beforeSleep(() -> {
            if (evictOne.getAsBoolean() && context.cron().runSlice(evictOne)) {
                context.loop().stayAwake();
            }
            if (tracking.broadcasts.prefixCount() > 0) {
                tracking.broadcasts.send(clients);
            }
        });
        new TrackingCommands(tracking, clients).declare(context.commands("connection", AclCategory.CONNECTION));
    }
}
