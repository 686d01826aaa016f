package io.aeredis.server.feature.sentinel.machine;

import io.aeredis.server.info.Info;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Sentinel's state in the fields, and the order, that clients know from Redis. */
public final class Reports {
    private Reports() {}

    /** Returns what SENTINEL MASTER, REPLICAS and SENTINELS say of one instance. */
    public static Map<String, String> describe(Instance instance) {
        Info.Fields fields = new Info.Fields();
        Group group = instance.group;
        Link link = instance.link;
        boolean isMaster = instance.equals(group.master());
        fields.put("name", instance.name())
                .put("ip", instance.sentinel.announced(instance.address()))
                .put("port", instance.address().port())
                .put("runid", instance.runId())
                .put("flags", flags(instance, isMaster))
                .put("link-pending-commands", link.line.pendingCommands())
                .put("link-refcount", link.users());
        group.failover()
                .filter(any -> isMaster)
                .ifPresent(failover -> fields.put("failover-state", label(failover.step())));
        fields.put("last-ping-sent", link.waitingMillis())
                .put("last-ok-ping-reply", link.sinceAvailableMillis())
                .put("last-ping-reply", link.sinceReplyMillis());
        if (instance.isDown()) {
            fields.put("s-down-time", instance.sinceDownMillis());
        }
        if (isMaster && group.isObjectivelyDown()) {
            fields.put("o-down-time", group.objectivelyDownMillis());
        }
        fields.put("down-after-milliseconds", group.downAfterMillis());
        if (instance instanceof Server server) {
            fields.put("info-refresh", server.infoAgeMillis())
                    .put("role-reported", server.actsAsMaster() ? "master" : "slave")
                    .put("role-reported-time", server.sinceRoleChangeMillis());
            if (isMaster) {
                addMaster(fields, group);
            } else {
                addReplica(fields, server.info());
            }
        } else if (instance instanceof Peer peer) {
            fields.put("last-hello-message", peer.sinceHelloMillis())
                    .put(
                            "voted-leader",
                            peer.vote().leader().equals(Vote.NOBODY)
                                    ? "?"
                                    : peer.vote().leader())
                    .put("voted-leader-epoch", peer.vote().epoch());
        }
        return fields.asMap();
    }

    /** Fills the section of INFO. */
    public static void summarize(Sentinel sentinel, long runningScripts, int queuedScripts, Info.Fields fields) {
        fields.put("sentinel_masters", sentinel.groups().size())
                .put("sentinel_tilt", sentinel.isTilted() ? 1 : 0)
                .put("sentinel_tilt_since_seconds", sentinel.isTilted() ? sentinel.tiltedMillis() / 1000 : -1)
                .put("sentinel_running_scripts", runningScripts)
                .put("sentinel_scripts_queue_length", queuedScripts)
                .put(
                        "sentinel_simulate_failure_flags",
                        sentinel.plannedCrashes().stream()
                                .mapToInt(crash -> crash == Sentinel.Crash.AFTER_ELECTION ? 1 : 2)
                                .sum());
        int index = 0;
        for (Group group : sentinel.groups()) {
            Address address = group.master().address();
            String status = group.isObjectivelyDown() ? "odown" : group.master().isDown() ? "sdown" : "ok";
            fields.put(
                    "master" + index++,
                    "name=" + group.name() + ",status=" + status
                            + ",address=" + sentinel.announced(address) + ":" + address.port()
                            + ",slaves=" + group.replicas().size() + ",sentinels="
                            + (group.peers().size() + 1));
        }
    }

    private static void addMaster(Info.Fields fields, Group group) {
        fields.put("config-epoch", group.configEpoch())
                .put("num-slaves", group.replicas().size())
                .put("num-other-sentinels", group.peers().size());
        Stream.of(
                        Option.QUORUM,
                        Option.FAILOVER_TIMEOUT,
                        Option.PARALLEL_SYNCS,
                        Option.NOTIFICATION_SCRIPT,
                        Option.CLIENT_RECONFIG_SCRIPT)
                .filter(option -> !group.options().text(option).isEmpty())
                .forEach(option -> fields.put(option.key(), group.options().text(option)));
    }

    private static void addReplica(Info.Fields fields, ServerInfo info) {
        fields.put("master-link-down-time", info.linkDownMillis())
                .put("master-link-status", info.isLinkUp() ? "ok" : "err")
                .put("master-host", info.masterHost())
                .put("master-port", info.masterPort())
                .put("slave-priority", info.priority())
                .put("slave-repl-offset", info.offset())
                .put("replica-announced", info.isAnnounced() ? 1 : 0);
    }

    private static String flags(Instance instance, boolean isMaster) {
        Group group = instance.group;
        Map<String, Boolean> flags = new LinkedHashMap<>();
        flags.put("s_down", instance.isDown());
        flags.put("o_down", isMaster && group.isObjectivelyDown());
        flags.put(instance.kind(), true);
        flags.put("disconnected", !instance.isConnected());
        flags.put("master_down", instance instanceof Peer peer && peer.seesMasterDown());
        group.failover().ifPresent(failover -> {
            flags.put("failover_in_progress", isMaster);
            if (instance instanceof Server server) {
                failover.progressOf(server).ifPresent(progress -> flags.put(label(progress), true));
            }
            flags.put("force_failover", isMaster && failover.isForced());
        });
        flags.put("script_kill_sent", instance.wasScriptKillSent());
        flags.put("master_reboot", instance instanceof Server server && server.isRebooting());
        return flags.keySet().stream().filter(flags::get).collect(Collectors.joining(","));
    }

    private static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }
}
