package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.server.log.LogLevel;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One Sentinel: its identity, its epoch, and the groups that it watches. */
public final class Sentinel {

    /** In place of a time. It lies so far back that every period has passed since. */
    static final long NEVER = Long.MIN_VALUE / 2;

    private static final int MIN_TICK_MILLIS = 50;

    /** Where SENTINEL SIMULATE-FAILURE can end a Sentinel. */
    public enum Crash {
        AFTER_ELECTION,
        AFTER_PROMOTION
    }

    /** The answer to another Sentinel's question about a master. */
    public record Opinion(boolean isDown, Vote vote) {}

    private final Environment environment;
    private final SteadyClock clock;
    private final OptionValues options = new OptionValues();
    private final Map<String, Group> groups = new LinkedHashMap<>();
    private final Set<Crash> crashes = EnumSet.noneOf(Crash.class);
    private String id;
    private long epoch;
    private long tickedAt = NEVER;
    private long tiltedAt = NEVER;
    private boolean unsaved;

    public Sentinel(Environment environment, String id) {
        this.environment = environment;
        this.id = id;
        clock = new SteadyClock(environment::now);
    }

    public String id() {
        return id;
    }

    public void restoreId(String saved) {
        id = saved;
    }

    public long epoch() {
        return epoch;
    }

    public void restoreEpoch(long saved) {
        epoch = Math.max(epoch, saved);
    }

    public OptionValues options() {
        return options;
    }

    public Collection<Group> groups() {
        return Collections.unmodifiableCollection(groups.values());
    }

    public Optional<Group> group(String name) {
        return Optional.ofNullable(groups.get(name));
    }

    Set<Crash> plannedCrashes() {
        return Collections.unmodifiableSet(crashes);
    }

    public void planCrashes(Set<Crash> planned) {
        crashes.clear();
        crashes.addAll(planned);
    }

    /** Starts to watch a master, under a name that is not in use. */
    public Group monitor(String name, Address address, long quorum) {
        Group group = new Group(this, name, address);
        group.options().set(Option.QUORUM, Long.toString(quorum));
        Map.of(
                        Option.DEFAULT_DOWN_AFTER,
                        Option.DOWN_AFTER_MILLISECONDS,
                        Option.DEFAULT_FAILOVER_TIMEOUT,
                        Option.FAILOVER_TIMEOUT)
                .forEach((source, target) -> {
                    if (options.wasGiven(source)) {
                        group.options().set(target, options.text(source));
                    }
                });
        groups.put(name, group);
        return group;
    }

    public void remove(Group group) {
        group.announce("-monitor", "");
        group.instances().forEach(Instance::release);
        groups.remove(group.name());
    }

    /** Has the peers logged in to afresh. */
    public void reconnectPeers() {
        groups().forEach(group -> group.peers().forEach(Peer::disconnect));
    }

    /**
     * Returns the time to the next tick. It varies, so that Sentinels which started together do not stand for election
     * together.
     */
    public long nextTickMillis() {
        return (long) MIN_TICK_MILLIS + environment.random(MIN_TICK_MILLIS + 1);
    }

    public void tick() {
        watchClock();
        groups().forEach(Group::tick);
        saveChanges();
    }

    /**
     * Takes a message from the hello channel. One that is malformed, its own, or about an unknown master is ignored.
     */
    public void hear(String message) {
        Hello.parse(message)
                .filter(hello -> !hello.id().equals(id))
                .ifPresent(hello -> group(hello.group()).ifPresent(group -> Gossip.take(group, hello)));
    }

    /** Says whether the master at an address is down, and votes unless the candidate is {@link Vote#NOBODY}. */
    public Opinion opinionOn(String host, int port, long candidateEpoch, String candidate) {
        return address(host, port)
                .flatMap(address -> groups().stream()
                        .filter(group -> group.master().address().isSameAs(address))
                        .findFirst())
                .map(group -> new Opinion(
                        !isTilted() && group.master().isDown(),
                        candidate.equals(Vote.NOBODY) ? Vote.NONE : group.voteFor(candidate, candidateEpoch)))
                .orElse(new Opinion(false, Vote.NONE));
    }

    /** Returns nothing for a name where names are not allowed. One that has no IP address yet is kept without. */
    public Optional<Address> address(String host, int port) {
        boolean namesAllowed = options.isOn(Option.RESOLVE_HOSTNAMES);
        return environment
                .resolve(host, namesAllowed)
                .or(() -> Optional.of("").filter(none -> namesAllowed))
                .map(ip -> new Address(host, ip, port));
    }

    /** Returns the host as clients and other Sentinels are told it. */
    public String announced(Address address) {
        return options.isOn(Option.ANNOUNCE_HOSTNAMES) || !address.isResolved() ? address.host() : address.ip();
    }

    public boolean save() {
        unsaved = false;
        return environment.save();
    }

    /** Saves what was not urgent enough to be saved at once. */
    public void saveChanges() {
        if (unsaved) {
            save();
        }
    }

    /** Logs an event and publishes it on the channel of its type. */
    public void event(LogLevel level, String type, String message) {
        environment.log(level, type + " " + message);
        environment.publish(type, message);
    }

    Environment environment() {
        return environment;
    }

    long now() {
        return clock.now();
    }

    long since(long time) {
        return now() - time;
    }

    boolean isDue(long lastTime, long periodMillis) {
        return since(lastTime) >= periodMillis;
    }

    long number(Option option) {
        return options.number(option);
    }

    String spell(Address address) {
        return announced(address) + " " + address.port();
    }

    boolean isTilted() {
        return tiltedAt != NEVER;
    }

    long tiltedMillis() {
        return since(tiltedAt);
    }

    void changed() {
        unsaved = true;
    }

    void raiseEpoch(long seen, Group where) {
        if (seen > epoch) {
            epoch = seen;
            changed();
            where.event(LogLevel.WARNING, "+new-epoch", Long.toString(epoch));
        }
    }

    Optional<Link> linkTo(String peerId) {
        return groups().stream()
                .flatMap(group -> group.peer(peerId).stream())
                .map(peer -> peer.link)
                .findFirst();
    }

    Hello helloFor(Group group, String localIp) {
        String ip = options.text(Option.ANNOUNCE_IP);
        int port = (int) number(Option.ANNOUNCE_PORT);
        Address master = group.currentMaster().address();
        return new Hello(
                ip.isEmpty() ? localIp : ip,
                port == 0 ? environment.port() : port,
                id,
                epoch,
                group.name(),
                announced(master),
                master.port(),
                group.configEpoch());
    }

    boolean crashesAt(Crash point) {
        if (crashes.contains(point)) {
            environment.log(LogLevel.WARNING, "Sentinel CRASH because of SENTINEL simulate-failure");
            environment.crash();
        }
        return crashes.contains(point);
    }

    /** After a stall or a jump of the clock no timeout can be trusted, so for a while the Sentinel only looks on. */
    private void watchClock() {
        boolean stalled = since(tickedAt) > number(Option.TILT_TRIGGER);
        boolean wasSetBack = clock.takeSetBack();
        if (tickedAt != NEVER && (stalled || wasSetBack)) {
            tiltedAt = now();
            event(LogLevel.WARNING, "+tilt", "#tilt mode entered");
        } else if (isTilted() && tiltedMillis() >= number(Option.TILT_PERIOD)) {
            tiltedAt = NEVER;
            event(LogLevel.WARNING, "-tilt", "#tilt mode exited");
        }
        tickedAt = now();
    }
}
