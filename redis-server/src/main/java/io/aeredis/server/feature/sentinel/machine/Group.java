package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.server.log.LogLevel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A master under its name, with its replicas and the other Sentinels that watch it. */
public final class Group {
    private static final int MAX_DESYNC_MILLIS = 1000;

    final Sentinel sentinel;

    private final String name;
    private final OptionValues options = new OptionValues();
    private final Map<String, String> renamedCommands = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final List<Server> replicas = new ArrayList<>();
    private final List<Peer> peers = new ArrayList<>();
    private Server master;
    private long configEpoch;
    private Vote vote = Vote.NONE;
    private long objectivelyDownAt = Sentinel.NEVER;
    private Failover failover;
    /** When this Sentinel, or one for which it has voted, last began a failover. */
    private long attemptedAt = Sentinel.NEVER;

    private boolean delayLogged;

    Group(Sentinel sentinel, String name, Address address) {
        this.sentinel = sentinel;
        this.name = name;
        master = new Server(this, address, true);
    }

    public String name() {
        return name;
    }

    public OptionValues options() {
        return options;
    }

    public Server master() {
        return master;
    }

    public List<Server> replicas() {
        return Collections.unmodifiableList(replicas);
    }

    public List<Peer> peers() {
        return Collections.unmodifiableList(peers);
    }

    /** Returns the epoch of the failover that made the master. The higher one wins among Sentinels. */
    public long configEpoch() {
        return configEpoch;
    }

    public void setConfigEpoch(long epoch) {
        configEpoch = epoch;
        sentinel.restoreEpoch(epoch);
    }

    public Vote vote() {
        return vote;
    }

    public void restoreVote(long epoch) {
        vote = new Vote(Vote.NOBODY, epoch);
        sentinel.restoreEpoch(epoch);
    }

    /** Returns the server that clients are to write to: a promoted replica, even before its failover has ended. */
    public Server currentMaster() {
        return failover().flatMap(Failover::promoted).orElse(master);
    }

    public Map<String, String> renamedCommands() {
        return Collections.unmodifiableMap(renamedCommands);
    }

    public void renameCommand(String command, String newName) {
        renamedCommands.remove(command);
        if (!command.equalsIgnoreCase(newName)) {
            renamedCommands.put(command, newName);
        }
    }

    /** Returns nothing if there is a replica at that address already. */
    public Optional<Server> addReplica(Address address) {
        if (replicas.stream().map(Server::address).anyMatch(address::isSameAs)) {
            return Optional.empty();
        }
        Server replica = new Server(this, address, false);
        replicas.add(replica);
        return Optional.of(replica);
    }

    /** Returns nothing if there is a peer with that id already. */
    public Optional<Peer> addPeer(Address address, String id) {
        if (peer(id).isPresent()) {
            return Optional.empty();
        }
        Peer peer = new Peer(this, sentinel.linkTo(id).orElseGet(() -> new Link(sentinel, address)), id);
        peers.add(peer);
        return Optional.of(peer);
    }

    /** Counts the Sentinels that are not down, this one included. */
    public long usableSentinels() {
        return 1 + peers.stream().filter(peer -> !peer.isDown()).count();
    }

    public int majority() {
        return (peers.size() + 1) / 2 + 1;
    }

    public boolean isFailingOver() {
        return failover != null;
    }

    /** Starts a failover that needs nobody's consent. Returns false if no replica is fit. */
    public boolean forceFailover() {
        if (ReplicaChoice.best(this).isEmpty()) {
            return false;
        }
        sentinel.environment().log(LogLevel.NOTICE, "Executing user requested FAILOVER of '" + name + "'");
        startFailover(true);
        return true;
    }

    /** Forgets the replicas, the peers and any failover. */
    public void reset() {
        removePeers(peer -> true);
        restartAt(master.address());
        announce("+reset-master", "");
        sentinel.changed();
    }

    /** Has the servers logged in to afresh. */
    public void reconnectServers() {
        master.disconnect();
        replicas.forEach(Server::disconnect);
    }

    /** Reports an event about the master. The detail may be empty. */
    public void announce(String type, String detail) {
        if (detail.isEmpty()) {
            master.event(LogLevel.WARNING, type);
        } else {
            master.event(LogLevel.WARNING, type, detail);
        }
    }

    long downAfterMillis() {
        return options.number(Option.DOWN_AFTER_MILLISECONDS);
    }

    long failoverTimeoutMillis() {
        return options.number(Option.FAILOVER_TIMEOUT);
    }

    String nameOfCommand(String command) {
        return renamedCommands.getOrDefault(command, command);
    }

    Optional<Failover> failover() {
        return Optional.ofNullable(failover);
    }

    Optional<Peer> peer(String id) {
        return peers.stream().filter(peer -> peer.name().equals(id)).findAny();
    }

    boolean isObjectivelyDown() {
        return objectivelyDownAt != Sentinel.NEVER;
    }

    long objectivelyDownMillis() {
        return sentinel.since(objectivelyDownAt);
    }

    boolean hasSoundMaster() {
        return master.actsAsMaster()
                && !master.isDown()
                && master.hasInfoWithin(2 * sentinel.number(Option.INFO_PERIOD));
    }

    List<Instance> instances() {
        List<Instance> all = new ArrayList<>(List.of(master));
        all.addAll(replicas);
        all.addAll(peers);
        return all;
    }

    void tick() {
        List<Instance> instances = instances();
        instances.forEach(Instance::poll);
        if (sentinel.isTilted()) {
            return;
        }
        instances.forEach(Instance::judge);
        countOpinions();
        if (failover == null && isObjectivelyDown() && mayTryAgain()) {
            startFailover(false);
        }
        failover().ifPresent(Failover::advance);
        peers.forEach(Peer::consult);
    }

    void discoverReplica(Address address) {
        if (!address.isSameAs(master.address())) {
            addReplica(address).ifPresent(replica -> {
                replica.event(LogLevel.NOTICE, "+slave");
                sentinel.changed();
            });
        }
    }

    void removePeers(Predicate<Peer> unwanted) {
        peers.stream().filter(unwanted).forEach(Peer::release);
        peers.removeIf(unwanted);
    }

    /**
     * Votes for the first candidate of an epoch that is not over, and returns the latest vote. It is on disk by then.
     */
    Vote voteFor(String candidate, long epoch) {
        sentinel.raiseEpoch(epoch, this);
        if (vote.epoch() < epoch && epoch == sentinel.epoch()) {
            vote = new Vote(candidate, epoch);
            sentinel.save();
            event(LogLevel.WARNING, "+vote-for-leader", candidate + " " + epoch);
            if (!candidate.equals(sentinel.id())) {
                noteAttempt();
            }
        }
        return vote;
    }

    void endFailover() {
        failover = null;
    }

    /** Makes the server at an address the master, and all others its replicas. */
    void switchTo(Address address) {
        event(
                LogLevel.WARNING,
                "+switch-master",
                name + " " + sentinel.spell(master.address()) + " " + sentinel.spell(address));
        List<Address> known = Stream.concat(replicas.stream(), Stream.of(master))
                .map(Server::address)
                .toList();
        restartAt(address);
        known.forEach(this::discoverReplica);
        sentinel.save();
    }

    /** Runs the script that points clients to a new master. The role is "leader" or "observer". */
    void reconfigureClients(String role, Address from, Address to) {
        runScript(
                Option.CLIENT_RECONFIG_SCRIPT,
                List.of(
                        name,
                        role,
                        "start",
                        sentinel.announced(from),
                        Integer.toString(from.port()),
                        sentinel.announced(to),
                        Integer.toString(to.port())));
    }

    void event(LogLevel level, String type, String message) {
        sentinel.event(level, type, message);
        if (level == LogLevel.WARNING) {
            runScript(Option.NOTIFICATION_SCRIPT, List.of(type, message));
        }
    }

    private void runScript(Option script, List<String> arguments) {
        if (!options.text(script).isEmpty()) {
            sentinel.environment()
                    .runScript(Stream.concat(Stream.of(options.text(script)), arguments.stream())
                            .toList());
        }
    }

    private void restartAt(Address address) {
        master.release();
        replicas.forEach(Server::release);
        replicas.clear();
        peers.forEach(Peer::forgetAnswer);
        master = new Server(this, address, true);
        vote = vote.forgotten();
        objectivelyDownAt = Sentinel.NEVER;
        failover = null;
        attemptedAt = Sentinel.NEVER;
    }

    private void countOpinions() {
        long agreeing = master.isDown()
                ? 1 + peers.stream().filter(Peer::seesMasterDown).count()
                : 0;
        long quorum = options.number(Option.QUORUM);
        if (agreeing >= quorum && !isObjectivelyDown()) {
            objectivelyDownAt = sentinel.now();
            announce("+odown", "#quorum " + agreeing + "/" + quorum);
        } else if (agreeing < quorum && isObjectivelyDown()) {
            objectivelyDownAt = Sentinel.NEVER;
            announce("-odown", "");
        }
    }

    private boolean mayTryAgain() {
        long waitMillis = 2 * failoverTimeoutMillis() - sentinel.since(attemptedAt);
        if (waitMillis <= 0) {
            return true;
        }
        if (!delayLogged) {
            delayLogged = true;
            sentinel.environment()
                    .log(
                            LogLevel.NOTICE,
                            "Next failover delay: I will not start a failover before "
                                    + Instant.ofEpochMilli(
                                            sentinel.environment().now() + waitMillis));
        }
        return false;
    }

    private void startFailover(boolean forced) {
        sentinel.raiseEpoch(sentinel.epoch() + 1, this);
        failover = new Failover(this, forced);
        noteAttempt();
        announce("+try-failover", "");
        if (!forced) {
            peers.forEach(Peer::ask);
        }
    }

    /** The random part keeps Sentinels whose votes were split from trying again in step. */
    private void noteAttempt() {
        attemptedAt = sentinel.now() + sentinel.environment().random(MAX_DESYNC_MILLIS);
        delayLogged = false;
    }
}
