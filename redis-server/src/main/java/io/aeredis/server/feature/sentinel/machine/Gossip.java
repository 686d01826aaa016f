package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.server.log.LogLevel;
import java.util.List;
import java.util.Optional;

/** Learns from another Sentinel's hello: of that Sentinel, of the epoch, and of a newer master. */
final class Gossip {
    private Gossip() {}

    static void take(Group group, Hello hello) {
        Sentinel sentinel = group.sentinel;
        Optional<Peer> sender =
                sentinel.address(hello.host(), hello.port()).map(address -> meet(group, hello.id(), address));
        sentinel.raiseEpoch(hello.epoch(), group);
        sender.ifPresent(Peer::saidHello);
        if (sender.isPresent() && hello.configEpoch() > group.configEpoch()) {
            sentinel.address(hello.masterHost(), hello.masterPort())
                    .ifPresent(master -> adopt(group, master, hello.configEpoch(), sender.get()));
        }
    }

    private static Peer meet(Group group, String id, Address address) {
        Optional<Peer> known = group.peer(id);
        if (known.filter(peer -> peer.address().isSameAs(address)).isPresent()) {
            return known.get();
        }
        Sentinel sentinel = group.sentinel;
        // One Sentinel under two ids would have two votes.
        for (Peer other : List.copyOf(group.peers())) {
            if (address.port() != 0 && other.address().isSameAs(address)) {
                other.event(LogLevel.NOTICE, "+sentinel-invalid-addr");
                sentinel.groups()
                        .forEach(any -> any.removePeers(peer -> peer.name().equals(other.name())));
            }
        }
        Peer peer = known.or(() -> group.addPeer(address, id)).orElseThrow();
        if (!peer.address().isSameAs(address)) {
            peer.link.moveTo(address);
            group.master()
                    .event(
                            LogLevel.NOTICE,
                            "+sentinel-address-switch",
                            "ip " + address.host() + " port " + address.port() + " for " + id);
            if (peer.link.users() > 1) {
                peer.event(
                        LogLevel.NOTICE,
                        "+sentinel-address-update",
                        (peer.link.users() - 1) + " additional matching instances");
            }
        }
        if (known.isEmpty()) {
            peer.event(LogLevel.NOTICE, "+sentinel");
        }
        sentinel.changed();
        return peer;
    }

    private static void adopt(Group group, Address master, long configEpoch, Peer sender) {
        Address former = group.master().address();
        group.setConfigEpoch(configEpoch);
        if (master.isSameAs(former)) {
            // What this Sentinel has begun in an earlier epoch must not go out under the later one.
            group.failover().filter(own -> own.epoch() <= configEpoch).ifPresent(own -> group.endFailover());
            group.sentinel.changed();
        } else {
            sender.event(LogLevel.WARNING, "+config-update-from");
            group.switchTo(master);
            group.reconfigureClients("observer", former, master);
        }
    }
}
