package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.log.LogLevel;
import java.util.List;
import java.util.Optional;

/** Another Sentinel that watches a group, with what it last said of the master. */
public final class Peer extends Instance {
    private static final int ASK_PERIODS_OF_VALIDITY = 5;

    private final String id;
    private long helloAt;
    private long askedAt = Sentinel.NEVER;
    private long answeredAt = Sentinel.NEVER;
    private boolean seesMasterDown;
    private Vote vote = Vote.NONE;

    Peer(Group group, Link link, String id) {
        super(group, link);
        this.id = id;
        helloAt = sentinel.now();
    }

    @Override
    public String name() {
        return id;
    }

    @Override
    String kind() {
        return "sentinel";
    }

    @Override
    String runId() {
        return id;
    }

    /** Without credentials of their own, Sentinels are taken to share a password. */
    @Override
    Login login() {
        String password = sentinel.options().text(Option.SENTINEL_PASS);
        return password.isEmpty()
                ? new Login("", sentinel.environment().password())
                : new Login(sentinel.options().text(Option.SENTINEL_USER), password);
    }

    boolean seesMasterDown() {
        return seesMasterDown;
    }

    Vote vote() {
        return vote;
    }

    long sinceHelloMillis() {
        return sentinel.since(helloAt);
    }

    void saidHello() {
        helloAt = sentinel.now();
    }

    void forgetAnswer() {
        seesMasterDown = false;
        vote = vote.forgotten();
    }

    /** Keeps its opinion fresh while the master is down here. */
    void consult() {
        long period = sentinel.number(Option.ASK_PERIOD);
        if (sentinel.since(answeredAt) > ASK_PERIODS_OF_VALIDITY * period) {
            forgetAnswer();
        }
        // Sentinels notice a failure up to a ping period apart, so a "no" is not believed for long.
        boolean undecided = !seesMasterDown && group.master().sinceDownMillis() < 2 * period;
        if (group.master().isDown() && sentinel.isDue(askedAt, undecided ? period / ASK_PERIODS_OF_VALIDITY : period)) {
            ask();
        }
    }

    /** Asks whether it sees the master down, and during an election for its vote. */
    void ask() {
        if (!link.hasRoom()) {
            return;
        }
        askedAt = sentinel.now();
        Server master = group.master();
        Optional<Failover> election = group.failover().filter(Failover::isElecting);
        List<String> question = command(
                "SENTINEL",
                "is-master-down-by-addr",
                sentinel.announced(master.address()),
                Integer.toString(master.address().port()),
                Long.toString(election.map(Failover::epoch).orElse(sentinel.epoch())),
                election.isPresent() ? sentinel.id() : Vote.NOBODY);
        link.line.send(question, reply -> {
            if (master.equals(group.master()) && reply instanceof RespValue.Aggregate answer) {
                take(answer.items());
            }
        });
    }

    private void take(List<RespValue> answer) {
        if (answer.size() == 3
                && answer.get(0) instanceof RespValue.Int down
                && answer.get(1) instanceof RespValue.Bulk leader
                && answer.get(2) instanceof RespValue.Int epoch) {
            answeredAt = sentinel.now();
            seesMasterDown = down.value() == 1;
            if (!leader.text().equals(Vote.NOBODY)) {
                if (epoch.value() != vote.epoch()) {
                    sentinel.environment()
                            .log(LogLevel.NOTICE, id + " voted for " + leader.text() + " " + epoch.value());
                }
                vote = new Vote(leader.text(), epoch.value());
            }
        }
    }
}
