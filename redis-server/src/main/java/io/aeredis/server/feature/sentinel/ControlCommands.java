package io.aeredis.server.feature.sentinel;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ChannelSpec;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.sentinel.machine.Address;
import io.aeredis.server.feature.sentinel.machine.Group;
import io.aeredis.server.feature.sentinel.machine.Hello;
import io.aeredis.server.feature.sentinel.machine.Option;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The commands with which operators and other Sentinels make a Sentinel act. */
final class ControlCommands {
    private static final String AFTER_ELECTION = "crash-after-election";
    private static final String AFTER_PROMOTION = "crash-after-promotion";

    private final Sentinel sentinel;
    private final Log log;

    ControlCommands(Sentinel sentinel, Log log) {
        this.sentinel = sentinel;
        this.log = log;
    }

    static void announceMonitoring(Group group) {
        group.announce("+monitor", "quorum " + group.options().text(Option.QUORUM));
    }

    void declare(FeatureContext context) {
        context.commands("pubsub", AclCategory.PUBSUB)
                .add("publish", 3, "channel message")
                .dataless()
                .fast()
                .flags(CommandFlag.PUBSUB)
                .channels(ChannelSpec.FIRST)
                .summary("Takes another Sentinel's hello.")
                .runs(this::takeHello);
        Subcommands.add(context, "is-master-down-by-addr", 6, "ip port current-epoch runid")
                .summary("Tells another Sentinel whether a master is down, and votes unless the id is *.")
                .runs(this::giveOpinion);
        Subcommands.add(context, "monitor", 6, "name ip port quorum")
                .summary("Starts to watch a master.")
                .runs(this::monitor);
        Subcommands.add(context, "remove", 3, "master-name")
                .summary("Stops watching a master.")
                .runs(call -> {
                    sentinel.remove(Subcommands.group(sentinel, call));
                    Subcommands.saveAndReply(sentinel, call);
                });
        Subcommands.add(context, "reset", 3, "pattern")
                .summary("Forgets the replicas, Sentinels and failovers of the masters that match.")
                .runs(this::reset);
        Subcommands.add(context, "failover", 3, "master-name")
                .summary("Fails a master over without asking other Sentinels.")
                .runs(this::failOver);
        Subcommands.add(context, "flushconfig", 2, "")
                .summary("Rewrites the config file.")
                .runs(call -> Subcommands.saveAndReply(sentinel, call));
        Subcommands.add(context, "simulate-failure", -3, "[CRASH-AFTER-ELECTION] [CRASH-AFTER-PROMOTION] [HELP]")
                .summary("Has this Sentinel exit in the middle of its next failover.")
                .runs(this::planCrashes);
    }

    private void takeHello(Call call) {
        if (!call.arg(1).toString().equals(Hello.CHANNEL)) {
            throw ReplyError.of("Only HELLO messages are accepted by Sentinel instances.");
        }
        sentinel.hear(call.arg(2).toString());
        call.reply().integer(1);
    }

    private void giveOpinion(Call call) {
        long port = call.args().integer(3);
        long epoch = call.args().integer(4, 0, Option.MAX_NUMBER, Arguments.NOT_AN_INTEGER);
        Sentinel.Opinion opinion = sentinel.opinionOn(
                call.arg(2).toString(),
                port == (int) port ? (int) port : -1,
                epoch,
                call.arg(5).toString());
        call.reply().array(3);
        call.reply().flag(opinion.isDown());
        call.reply().bulk(opinion.vote().leader());
        call.reply().integer(opinion.vote().epoch());
    }

    private void monitor(Call call) {
        long quorum = call.args().integer(5, Long.MIN_VALUE, Option.MAX_NUMBER, "Invalid quorum");
        long port = call.args().integer(4, "Invalid port");
        if (quorum <= 0) {
            throw ReplyError.of("Quorum must be 1 or greater.");
        }
        Address address = sentinel.address(call.arg(3).toString(), (int) port)
                .filter(Address::isResolved)
                .orElseThrow(() -> ReplyError.of("Invalid IP address or hostname specified"));
        if (port < 0 || port > Option.MAX_PORT) {
            throw ReplyError.of("Invalid port number.");
        }
        String name = call.arg(2).toString();
        if (sentinel.group(name).isPresent()) {
            throw ReplyError.of("Duplicate master name.");
        }
        announceMonitoring(sentinel.monitor(name, address, quorum));
        Subcommands.saveAndReply(sentinel, call);
    }

    private void reset(Call call) {
        List<Group> matching = sentinel.groups().stream()
                .filter(group -> Glob.matches(call.arg(2), Slice.of(group.name())))
                .toList();
        matching.forEach(Group::reset);
        call.reply().integer(matching.size());
    }

    private void failOver(Call call) {
        Group group = Subcommands.group(sentinel, call);
        if (group.isFailingOver()) {
            throw ReplyError.coded("INPROG", "Failover already in progress");
        }
        if (!group.forceFailover()) {
            throw ReplyError.coded("NOGOODSLAVE", "No suitable replica to promote");
        }
        call.reply().ok();
    }

    private void planCrashes(Call call) {
        Set<Sentinel.Crash> planned = EnumSet.noneOf(Sentinel.Crash.class);
        sentinel.planCrashes(planned);
        for (String word : call.args().texts(2)) {
            switch (word.toLowerCase(Locale.ROOT)) {
                case AFTER_ELECTION -> planned.add(Sentinel.Crash.AFTER_ELECTION);
                case AFTER_PROMOTION -> planned.add(Sentinel.Crash.AFTER_PROMOTION);
                case "help" -> {
                    call.reply().bulks(List.of(Slice.of(AFTER_ELECTION), Slice.of(AFTER_PROMOTION)));
                    return;
                }
                default -> throw ReplyError.of("Unknown failure simulation specified");
            }
        }
        sentinel.planCrashes(planned);
        planned.forEach(crash -> log.warning("Failure simulation: this Sentinel will crash after "
                + (crash == Sentinel.Crash.AFTER_ELECTION
                        ? "being successfully elected as failover leader"
                        : "promoting the selected replica to master")));
        call.reply().ok();
    }
}
