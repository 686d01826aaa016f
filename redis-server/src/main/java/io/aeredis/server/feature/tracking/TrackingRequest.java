package io.aeredis.server.feature.tracking;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.tracking.Tracker.Mode;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The options of one CLIENT TRACKING command, and the rules for which of them go together. */
final class TrackingRequest {
    private static final String SWITCH_BACK =
            " before disabling tracking for this client, and then re-enabling it with a different mode.";

    final Set<Mode> modes = EnumSet.noneOf(Mode.class);
    final List<Slice> prefixes = new ArrayList<>();
    long redirectId;

    TrackingRequest(Options options, Clients clients) {
        while (options.hasNext()) {
            if (options.accept("PREFIX", 1)) {
                prefixes.add(options.next().copy());
            } else if (options.accept("REDIRECT", 1)) {
                readRedirect(options, clients);
            } else {
                modes.add(options.next(Mode.class));
            }
        }
    }

    /** Fails unless tracking can be turned on like this for a client that may be tracking already. */
    void check(Optional<Tracker> current) {
        boolean broadcast = modes.contains(Mode.BCAST);
        boolean optIn = modes.contains(Mode.OPTIN);
        boolean optOut = modes.contains(Mode.OPTOUT);
        Set<Mode> before = current.map(tracker -> tracker.modes).orElse(Set.of());
        refuseIf(!broadcast && !prefixes.isEmpty(), "PREFIX option requires BCAST mode to be enabled");
        refuseIf(
                current.isPresent() && before.contains(Mode.BCAST) != broadcast,
                "You can't switch BCAST mode on/off" + SWITCH_BACK);
        refuseIf(broadcast && (optIn || optOut), "OPTIN and OPTOUT are not compatible with BCAST");
        refuseIf(optIn && optOut, "You can't specify both OPTIN mode and OPTOUT mode");
        refuseIf(
                (optIn && before.contains(Mode.OPTOUT)) || (optOut && before.contains(Mode.OPTIN)),
                "You can't switch OPTIN/OPTOUT mode" + SWITCH_BACK);
        for (int i = 0; i < prefixes.size(); i++) {
            refuseOverlap(
                    prefixes.get(i), current.map(tracker -> tracker.prefixes).orElse(Set.of()), "an existing");
            refuseOverlap(prefixes.get(i), prefixes.subList(i + 1, prefixes.size()), "another provided");
        }
    }

    private void readRedirect(Options options, Clients clients) {
        refuseIf(redirectId != 0, "A client can only redirect to a single other client");
        redirectId = options.nextInteger();
        refuseIf(clients.find(redirectId).isEmpty(), "The client ID you want redirect to does not exist");
    }

    private static void refuseOverlap(Slice prefix, Collection<Slice> others, String which) {
        for (Slice other : others) {
            if (prefix.startsWith(other) || other.startsWith(prefix)) {
                throw ReplyError.of("Prefix '" + prefix + "' overlaps with " + which + " prefix '" + other
                        + "'. Prefixes for a single client must not overlap.");
            }
        }
    }

    private static void refuseIf(boolean condition, String message) {
        if (condition) {
            throw ReplyError.of(message);
        }
    }
}
