package io.aeredis.server.feature.tracking;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.client.Reply;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** One client's choices for tracking. */
final class Tracker {
    /** The options of CLIENT TRACKING that take no value. */
    enum Mode {
        BCAST,
        OPTIN,
        OPTOUT,
        NOLOOP
    }

    final Client client;
    final Set<Slice> prefixes = new TreeSet<>();
    Set<Mode> modes = Set.of();
    /** The client that gets the messages in this one's place, or 0. */
    long redirectId;
    /** Whether CLIENT CACHING has made an exception for the next command. */
    boolean exception;

    Tracker(Client client) {
        this.client = client;
    }

    boolean remembersReads() {
        return modes.contains(Mode.OPTIN) ? exception : !exception && !modes.contains(Mode.BCAST);
    }

    /** Tells whether it wants to hear of a change made by the given client, which is null for the server itself. */
    boolean wantsChangeBy(Client author) {
        return !modes.contains(Mode.NOLOOP) || !client.equals(author);
    }

    /** Sends the keys, or nil for "all of them" if they are null. */
    void invalidate(List<Slice> keys, Clients clients) {
        Client target = redirectId == 0 ? client : clients.find(redirectId).orElse(null);
        if (target == null) {
            reportBrokenRedirect();
            return;
        }
        Reply push = target.push();
        if (push.isResp3()) {
            push.push(2);
            push.bulk("invalidate");
        } else if (redirectId != 0 && target.is(ClientFlag.SUBSCRIBED)) {
            push.array(3);
            push.bulk("message");
            push.bulk("__redis__:invalidate");
        } else {
            return;
        }
        if (keys == null) {
            push.nil();
        } else {
            push.bulks(keys);
        }
    }

    private void reportBrokenRedirect() {
        client.set(ClientFlag.TRACKING_BROKEN_REDIRECT, true);
        Reply push = client.push();
        if (push.isResp3()) {
            push.push(2);
            push.field("tracking-redir-broken").integer(redirectId);
        }
    }
}
