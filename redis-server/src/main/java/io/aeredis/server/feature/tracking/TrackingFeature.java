package io.aeredis.server.feature.tracking;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.feature.tracking.Tracker.Mode;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/** The subcommands of CLIENT for client-side caching. */
public final class TrackingFeature implements Feature {
    private Clients clients;
    private Tracking tracking;

    @Override
    public String name() {
        return "tracking";
    }

    @Override
    public void install(FeatureContext context) {
        clients = context.clients();
        tracking = new Tracking(context.keyspace(), clients, context.dispatcher());
        clients.addListener(tracking);
        context.keyspace().addListener(tracking);

        clients.addCount("redir", this::redirectOf);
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
        declare(context.commands("connection", AclCategory.CONNECTION));
    }

    private void declare(CommandGroup commands) {
        commands.add(
                        "client|tracking",
                        -3,
                        "<ON | OFF> [REDIRECT client-id] [PREFIX prefix ...] [BCAST] [OPTIN] [OPTOUT] [NOLOOP]")
                .noScript()
                .dataless()
                .summary("Turns invalidation messages on or off.")
                .runs(this::track);
        commands.add("client|caching", 3, "<YES | NO>")
                .noScript()
                .dataless()
                .summary("Says whether the keys of the next command are tracked, under OPTIN or OPTOUT.")
                .runs(this::makeException);
        commands.add("client|getredir", 2, "")
                .noScript()
                .dataless()
                .summary("Returns the client that gets this one's invalidations: 0 for itself, -1 if it is"
                        + " not tracking.")
                .runs(call -> call.reply().integer(redirectOf(call.client())));
        commands.add("client|trackinginfo", 2, "")
                .noScript()
                .dataless()
                .summary("Describes the connection's tracking.")
                .runs(this::describe);
    }

    private long redirectOf(Client client) {
        return tracking.of(client).map(tracker -> tracker.redirectId).orElse(-1L);
    }

    private void track(Call call) {
        TrackingRequest request = new TrackingRequest(call.options(3), clients);
        if (call.options(2).nextChoice("ON", "OFF")) {
            request.check(tracking.of(call.client()));
            tracking.enable(call.client(), request.modes, request.redirectId, request.prefixes);
        } else {
            tracking.reset(call.client());
        }
        call.reply().ok();
    }

    private void makeException(Call call) {
        Tracker tracker = tracking.of(call.client())
                .orElseThrow(() ->
                        ReplyError.of("CLIENT CACHING can be called only when the client is in tracking mode with OPTIN"
                                + " or OPTOUT mode enabled"));
        boolean yes = call.options(2).nextChoice("YES", "NO");
        Mode needed = yes ? Mode.OPTIN : Mode.OPTOUT;
        if (!tracker.modes.contains(needed)) {
            throw ReplyError.of("CLIENT CACHING " + (yes ? "YES" : "NO") + " is only valid when tracking is enabled in "
                    + needed + " mode.");
        }
        tracker.exception = true;
        call.reply().ok();
    }

    private void describe(Call call) {
        Optional<Tracker> tracker = tracking.of(call.client());
        List<String> flags = tracker.map(TrackingFeature::flagsOf).orElse(List.of("off"));
        Reply reply = call.reply();
        reply.map(3);
        reply.field("flags").set(flags.size());
        flags.forEach(reply::bulk);
        reply.field("redirect").integer(redirectOf(call.client()));
        reply.field("prefixes").bulks(tracker.map(found -> found.prefixes).orElse(Set.of()));
    }

    private static List<String> flagsOf(Tracker tracker) {
        List<String> flags = new ArrayList<>(List.of("on"));
        for (Mode mode : tracker.modes) {
            flags.add(mode.name().toLowerCase(Locale.ROOT));
            if (tracker.exception && (mode == Mode.OPTIN || mode == Mode.OPTOUT)) {
                flags.add(mode == Mode.OPTIN ? "caching-yes" : "caching-no");
            }
        }
        if (tracker.client.is(ClientFlag.TRACKING_BROKEN_REDIRECT)) {
            flags.add("broken_redirect");
        }
        return flags;
    }
}
