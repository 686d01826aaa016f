package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.log.LogLevel;
import java.util.List;
import java.util.Optional;

/** A group's master or one of its replicas. It is asked for INFO, and a second line listens to its hello channel. */
public final class Server extends Instance {
    private static final long URGENT_INFO_MILLIS = 1000;
    private static final int SILENT_PUBLISH_PERIODS = 3;
    /** How long a newer configuration gets to arrive, before a replica that acts as a master is corrected. */
    private static final int PUBLISH_PERIODS_OF_GRACE = 4;

    private final String name;
    private final boolean master;
    private final Line hellos;
    private boolean subscribed;
    private ServerInfo info = ServerInfo.NONE;
    private long infoAt = Sentinel.NEVER;
    private long infoAskedAt = Sentinel.NEVER;
    private boolean actsAsMaster;
    private long roleChangedAt;
    private long masterChangedAt;
    private long rebootedAt = Sentinel.NEVER;

    Server(Group group, Address address, boolean master) {
        super(group, new Link(group.sentinel, address));
        this.master = master;
        String host = sentinel.announced(address);
        name = master ? group.name() : (host.contains(":") ? "[" + host + "]" : host) + ":" + address.port();
        hellos = new Line(sentinel, this::takeMessage);
        actsAsMaster = master;
        roleChangedAt = sentinel.now();
        masterChangedAt = roleChangedAt;
    }

    @Override
    public String name() {
        return name;
    }

    /** Returns the last reply to INFO. */
    public Optional<String> infoText() {
        return infoAt == Sentinel.NEVER ? Optional.empty() : Optional.of(info.text());
    }

    /** Returns the age of that reply, or 0 if there is none. */
    public long infoAgeMillis() {
        return infoAt == Sentinel.NEVER ? 0 : sentinel.since(infoAt);
    }

    /** Tells whether clients may be told of it. */
    public boolean isAnnounced() {
        return info.isAnnounced();
    }

    @Override
    String kind() {
        return master ? "master" : "slave";
    }

    @Override
    String runId() {
        return info.runId();
    }

    @Override
    Login login() {
        return new Login(group.options().text(Option.AUTH_USER), group.options().text(Option.AUTH_PASS));
    }

    ServerInfo info() {
        return info;
    }

    boolean hasInfoWithin(long millis) {
        return sentinel.since(infoAt) <= millis;
    }

    boolean actsAsMaster() {
        return actsAsMaster;
    }

    long sinceRoleChangeMillis() {
        return sentinel.since(roleChangedAt);
    }

    boolean isRebooting() {
        return rebootedAt != Sentinel.NEVER;
    }

    boolean follows(Server other) {
        return sentinel.address(info.masterHost(), info.masterPort())
                .filter(other.address()::isSameAs)
                .isPresent();
    }

    @Override
    boolean isConnected() {
        return super.isConnected() && hellos.isOpen() && subscribed;
    }

    @Override
    void poll() {
        super.poll();
        // This Sentinel's own hellos come back on that line, so it is never silent for long.
        if (hellos.isOld()
                && hellos.silenceMillis() > SILENT_PUBLISH_PERIODS * sentinel.number(Option.PUBLISH_PERIOD)) {
            hellos.close();
        }
        if (hellos.isDueForDialing()) {
            hellos.dial(address(), this::subscribe);
        }
        boolean urgent =
                !master && (group.master().isDown() || group.failover().isPresent() || info.linkDownMillis() != 0);
        long period = Math.min(sentinel.number(Option.INFO_PERIOD), urgent ? URGENT_INFO_MILLIS : Long.MAX_VALUE);
        if (link.hasRoom()
                && sentinel.isDue(infoAt, period)
                && sentinel.isDue(infoAskedAt, Math.min(period, URGENT_INFO_MILLIS))) {
            askForInfo();
        }
    }

    @Override
    boolean seemsDown() {
        long patience = group.downAfterMillis() + 2 * sentinel.number(Option.INFO_PERIOD);
        return super.seemsDown()
                || (master && !actsAsMaster && sinceRoleChangeMillis() > patience)
                || (isRebooting()
                        && sentinel.since(rebootedAt) > group.options().number(Option.MASTER_REBOOT_DOWN_AFTER_PERIOD));
    }

    @Override
    void connected() {
        askForInfo();
    }

    @Override
    void ponged() {
        rebootedAt = Sentinel.NEVER;
    }

    @Override
    void disconnect() {
        super.disconnect();
        hellos.close();
    }

    @Override
    void release() {
        super.release();
        hellos.close();
    }

    /** Tells it to become a master. Returns false if it cannot be reached. */
    boolean promote() {
        return reconfigure("NO", "ONE");
    }

    /** Tells it to replicate another. Returns false if it cannot be reached. */
    boolean follow(Server other) {
        return reconfigure(
                sentinel.announced(other.address()),
                Integer.toString(other.address().port()));
    }

    /** Its clients are closed, so that they ask a Sentinel again. Only INFO shows whether all this has worked. */
    private boolean reconfigure(String host, String port) {
        List.of(
                        command("MULTI"),
                        command("SLAVEOF", host, port),
                        command("CONFIG", "REWRITE"),
                        command("CLIENT", "KILL", "TYPE", "normal"),
                        command("CLIENT", "KILL", "TYPE", "pubsub"),
                        command("EXEC"))
                .forEach(link.line::send);
        return link.line.isOpen();
    }

    void askForInfo() {
        infoAskedAt = sentinel.now();
        link.line.send(command("INFO"), reply -> {
            if (reply instanceof RespValue.Bulk bulk) {
                take(new ServerInfo(bulk.text()));
            }
        });
    }

    private void subscribe() {
        subscribed = false;
        introduce(hellos, "pubsub");
        hellos.send(command("SUBSCRIBE", Hello.CHANNEL), reply -> {
            subscribed = reply instanceof RespValue.Aggregate;
            if (!subscribed) {
                hellos.close();
            }
        });
    }

    private void takeMessage(RespValue message) {
        if (message instanceof RespValue.Aggregate parts
                && parts.items().size() == 3
                && parts.items().get(2) instanceof RespValue.Bulk text) {
            sentinel.hear(text.text());
        }
    }

    private void take(ServerInfo fresh) {
        if (!fresh.hasRole()) {
            return;
        }
        noteChanges(fresh);
        info = fresh;
        infoAt = sentinel.now();
        if (master) {
            fresh.replicas()
                    .forEach(listed ->
                            sentinel.address(listed.host(), listed.port()).ifPresent(group::discoverReplica));
        } else if (!sentinel.isTilted()) {
            group.failover().ifPresentOrElse(failover -> failover.observe(this), this::correct);
        }
    }

    private void noteChanges(ServerInfo fresh) {
        if (!info.runId().isEmpty() && !info.runId().equals(fresh.runId())) {
            event(LogLevel.NOTICE, "+reboot");
            if (master && group.options().number(Option.MASTER_REBOOT_DOWN_AFTER_PERIOD) != 0) {
                rebootedAt = sentinel.now();
            }
        }
        if (!info.masterHost().equalsIgnoreCase(fresh.masterHost()) || info.masterPort() != fresh.masterPort()) {
            masterChangedAt = sentinel.now();
        }
        if (actsAsMaster != fresh.isMaster()) {
            actsAsMaster = fresh.isMaster();
            roleChangedAt = sentinel.now();
            event(
                    LogLevel.VERBOSE,
                    actsAsMaster == master ? "+role-change" : "-role-change",
                    "new reported role is " + (actsAsMaster ? "master" : "slave"));
        }
    }

    /** Brings a stray replica back, once it is clear that no other Sentinel's failover has put it there. */
    private void correct() {
        long grace = actsAsMaster
                ? PUBLISH_PERIODS_OF_GRACE * sentinel.number(Option.PUBLISH_PERIOD)
                : group.failoverTimeoutMillis();
        boolean stray = actsAsMaster || !follows(group.master());
        boolean settled =
                sinceDownMillis() > grace && sentinel.since(actsAsMaster ? roleChangedAt : masterChangedAt) > grace;
        if (stray && settled && group.hasSoundMaster() && follow(group.master())) {
            event(LogLevel.NOTICE, actsAsMaster ? "+convert-to-slave" : "+fix-slave-config");
        }
    }
}
