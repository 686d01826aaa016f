package io.aeredis.server.feature.tracking;

import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.tracking.Tracker.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The subcommands of CLIENT for client-side caching. */
final class TrackingCommands {
    private final Tracking tracking;
    private final Clients clients;

    TrackingCommands(Tracking tracking, Clients clients) {
        this.tracking = tracking;
        this.clients = clients;
    }

    void declare(CommandGroup commands) {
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
                .runs(call -> call.reply().integer(tracking.redirectOf(call.client())));
        commands.add("client|trackinginfo", 2, "")
                .noScript()
                .dataless()
                .summary("Describes the connection's tracking.")
                .runs(this::describe);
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
        List<String> flags = tracker.map(TrackingCommands::flagsOf).orElse(List.of("off"));
        Reply reply = call.reply();
        reply.map(3);
        reply.field("flags").set(flags.size());
        flags.forEach(reply::bulk);
        reply.field("redirect").integer(tracking.redirectOf(call.client()));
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
