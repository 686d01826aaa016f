package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.server.log.LogLevel;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One attempt of this Sentinel to replace a master: it gets elected, promotes a replica, and repoints the others. */
final class Failover {
    /** Named as SENTINEL MASTER shows them. */
    enum Step {
        WAIT_START,
        SELECT_SLAVE,
        SEND_SLAVEOF_NOONE,
        WAIT_PROMOTION,
        RECONF_SLAVES
    }

    /** How far a replica has come, named as its flag. */
    enum Progress {
        PROMOTED,
        RECONF_SENT,
        RECONF_INPROG,
        RECONF_DONE
    }

    private final Group group;
    private final Sentinel sentinel;
    private final boolean forced;
    private final Map<Server, Progress> progress = new HashMap<>();
    private final Map<Server, Long> toldAt = new HashMap<>();
    private long epoch;
    private Step step = Step.WAIT_START;
    private long stepAt;
    private Server heir;

    Failover(Group group, boolean forced) {
        this.group = group;
        this.sentinel = group.sentinel;
        this.forced = forced;
        epoch = sentinel.epoch();
        stepAt = sentinel.now();
    }

    long epoch() {
        return epoch;
    }

    Step step() {
        return step;
    }

    boolean isForced() {
        return forced;
    }

    boolean isElecting() {
        return step == Step.WAIT_START;
    }

    Optional<Progress> progressOf(Server replica) {
        return Optional.ofNullable(progress.get(replica));
    }

    /** Returns the chosen replica once it has become a master. */
    Optional<Server> promoted() {
        return step == Step.RECONF_SLAVES ? Optional.of(heir) : Optional.empty();
    }

    void advance() {
        switch (step) {
            case WAIT_START -> countVotes();
            case SELECT_SLAVE -> choose();
            case SEND_SLAVEOF_NOONE -> promote();
            case WAIT_PROMOTION -> abortIfOverdue();
            case RECONF_SLAVES -> repointReplicas();
        }
    }

    /** Takes note of a replica's new INFO. */
    void observe(Server replica) {
        if (step == Step.WAIT_PROMOTION && replica.equals(heir) && replica.actsAsMaster()) {
            confirmPromotion();
        }
        if (progress.get(replica) == Progress.RECONF_SENT && replica.follows(heir)) {
            mark(replica, Progress.RECONF_INPROG, "+slave-reconf-inprog");
        }
        if (progress.get(replica) == Progress.RECONF_INPROG && replica.info().isLinkUp()) {
            mark(replica, Progress.RECONF_DONE, "+slave-reconf-done");
        }
    }

    /** Only votes of this one epoch count, and each Sentinel gives one, so no epoch has two winners. */
    private void countVotes() {
        followEpoch();
        Vote forMe = new Vote(sentinel.id(), epoch);
        long votes = Stream.concat(
                        Stream.of(group.voteFor(sentinel.id(), epoch)),
                        group.peers().stream().map(Peer::vote))
                .filter(forMe::equals)
                .count();
        if (forced || votes >= Math.max(group.majority(), group.options().number(Option.QUORUM))) {
            group.announce("+elected-leader", "");
            if (!sentinel.crashesAt(Sentinel.Crash.AFTER_ELECTION)) {
                enter(Step.SELECT_SLAVE);
                group.announce("+failover-state-select-slave", "");
                group.replicas().forEach(Server::askForInfo);
            }
        } else if (sentinel.since(stepAt)
                > Math.min(sentinel.number(Option.ELECTION_TIMEOUT), group.failoverTimeoutMillis())) {
            abort("-failover-abort-not-elected");
        }
    }

    /**
     * All masters share the epoch. If another's election has ended ours, and nobody is a rival, stand in the new one.
     */
    private void followEpoch() {
        if (epoch < sentinel.epoch()
                && Stream.concat(Stream.of(group.vote()), group.peers().stream().map(Peer::vote))
                        .noneMatch(
                                vote -> vote.epoch() >= epoch && !vote.leader().equals(sentinel.id()))) {
            epoch = sentinel.epoch();
            group.peers().forEach(Peer::ask);
        }
    }

    /** The replicas get a moment to say how much they have now. */
    private void choose() {
        long waited = sentinel.since(stepAt);
        if (waited < sentinel.number(Option.PING_PERIOD)
                && group.replicas().stream()
                        .anyMatch(replica ->
                                replica.isConnected() && !replica.isDown() && !replica.hasInfoWithin(waited))) {
            return;
        }
        heir = ReplicaChoice.best(group).orElse(null);
        if (heir == null) {
            abort("-failover-abort-no-good-slave");
            return;
        }
        progress.put(heir, Progress.PROMOTED);
        heir.event(LogLevel.WARNING, "+selected-slave");
        enter(Step.SEND_SLAVEOF_NOONE);
        heir.event(LogLevel.NOTICE, "+failover-state-send-slaveof-noone");
    }

    private void promote() {
        if (heir.promote()) {
            enter(Step.WAIT_PROMOTION);
            heir.event(LogLevel.NOTICE, "+failover-state-wait-promotion");
            heir.askForInfo();
        } else {
            abortIfOverdue();
        }
    }

    private void confirmPromotion() {
        group.setConfigEpoch(epoch);
        enter(Step.RECONF_SLAVES);
        sentinel.save();
        heir.event(LogLevel.WARNING, "+promoted-slave");
        if (!sentinel.crashesAt(Sentinel.Crash.AFTER_PROMOTION)) {
            group.announce("+failover-state-reconf-slaves", "");
            group.reconfigureClients("leader", group.master().address(), heir.address());
            group.instances().forEach(Instance::sendHello);
        }
    }

    private void repointReplicas() {
        for (Server replica : group.replicas()) {
            if (progress.get(replica) == Progress.RECONF_SENT
                    && sentinel.since(toldAt.get(replica)) > sentinel.number(Option.SLAVE_RECONF_TIMEOUT)) {
                mark(replica, Progress.RECONF_DONE, "-slave-reconf-sent-timeout");
            }
        }
        boolean overdue = isOverdue();
        for (Server replica : group.replicas()) {
            boolean hasTurn = overdue
                    || group.replicas().stream().filter(this::isSyncing).count()
                            < group.options().number(Option.PARALLEL_SYNCS);
            if (hasTurn && !progress.containsKey(replica) && replica.follow(heir)) {
                toldAt.put(replica, sentinel.now());
                mark(replica, Progress.RECONF_SENT, overdue ? "+slave-reconf-sent-be" : "+slave-reconf-sent");
            }
        }
        if (overdue) {
            group.announce("+failover-end-for-timeout", "");
        }
        if (overdue || (!heir.isDown() && group.replicas().stream().allMatch(this::isSettled))) {
            group.announce("+failover-end", "");
            group.switchTo(heir.address());
        }
    }

    private boolean isSyncing(Server replica) {
        return progress.get(replica) == Progress.RECONF_SENT || progress.get(replica) == Progress.RECONF_INPROG;
    }

    private boolean isSettled(Server replica) {
        return replica.isDown() || (progress.containsKey(replica) && !isSyncing(replica));
    }

    private void mark(Server replica, Progress reached, String event) {
        progress.put(replica, reached);
        replica.event(LogLevel.NOTICE, event);
    }

    private void enter(Step next) {
        step = next;
        stepAt = sentinel.now();
    }

    private boolean isOverdue() {
        return sentinel.since(stepAt) > group.failoverTimeoutMillis();
    }

    private void abortIfOverdue() {
        if (isOverdue()) {
            abort("-failover-abort-slave-timeout");
        }
    }

    private void abort(String event) {
        group.announce(event, "");
        group.endFailover();
    }
}
