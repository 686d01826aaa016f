package io.aeredis.server.feature.replication;

import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Directive;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Replication;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The settings of both sides. */
final class ReplicationSettings {
    static final int MAX_PORT = 65_535;

    /** When a master's snapshot is loaded straight from the socket. */
    enum DisklessLoad {
        DISABLED,
        ON_EMPTY_DB,
        SWAPDB
    }

    /** What a command from the master that fails leads to. */
    enum OnError {
        IGNORE,
        PANIC,
        PANIC_ON_REPLICAS
    }

    private static final long MIN_BACKLOG_BYTES = 16 * 1024;

    final Setting<Optional<Replication.Address>> master;
    final Setting<String> user;
    final Setting<String> password;
    final Setting<DisklessLoad> disklessLoad;
    final Setting<Boolean> servesStale;
    final Setting<Boolean> readOnly;
    final Setting<Boolean> flushesLazily;
    final Setting<Boolean> ignoresDiskErrors;
    final Setting<Boolean> announced;
    final Setting<String> announcedHost;
    final Setting<Long> announcedPort;
    final Setting<Long> priority;
    final Setting<OnError> onError;
    final Setting<Boolean> disklessSync;
    final Setting<Long> disklessDelaySeconds;
    final Setting<Long> disklessMaxReplicas;
    final Setting<Boolean> delaysPackets;
    final Setting<Boolean> deletesSyncFiles;
    final Setting<Long> pingSeconds;
    final Setting<Long> timeoutSeconds;
    final Setting<Long> backlogSize;
    final Setting<Long> backlogTtlSeconds;
    final Setting<Long> minReplicas;
    final Setting<Long> maxLagSeconds;
    final Setting<Long> shutdownSeconds;
    private final Config config;

    ReplicationSettings(Config config) {
        this.config = config;
        master = declare("replicaof", masterType(), "no one")
                .immutable()
                .describedAs("The master to follow. REPLICAOF changes it.");
        user = declare("masteruser", SettingTypes.text(), "")
                .secret()
                .describedAs("The user as whom a replica logs in to its master; empty for the default one.");
        password = declare("masterauth", SettingTypes.text(), "")
                .secret()
                .describedAs("The password with which a replica logs in to its master.");
        disklessLoad = declare("repl-diskless-load", SettingTypes.oneOf(DisklessLoad.class), "disabled")
                .fixedWhileLoading()
                .describedAs("When a replica loads straight from the socket. With swapdb it holds both sets of data.");
        servesStale = flag("replica-serve-stale-data", "yes", "Whether a replica serves data while its link is down.");
        readOnly = flag("replica-read-only", "yes", "Whether a replica refuses writes from its clients.");
        flushesLazily = flag("replica-lazy-flush", "no", "Whether a full sync frees the old data in slices.");
        ignoresDiskErrors = flag(
                "replica-ignore-disk-write-errors",
                "no",
                "Whether a replica goes on applying its master's writes while it cannot persist them.");
        announced = flag("replica-announced", "yes", "Whether Sentinel tells its clients of this replica.");
        announcedHost = declare("replica-announce-ip", SettingTypes.text(), "")
                .describedAs("The address that a replica reports to its master; empty for that of the link.");
        announcedPort = declare("replica-announce-port", SettingTypes.integer(0, MAX_PORT), "0")
                .describedAs("The port that a replica reports to its master; 0 for its own.");
        priority = number("replica-priority", 0, 100, "Sentinel promotes the lowest first, and never one with 0.");
        onError = declare("propagation-error-behavior", SettingTypes.oneOf(OnError.class), "ignore")
                .describedAs("Whether a read-only replica stops when its master's command fails. With panic,"
                        + " loading the log does too.");
        disklessSync = flag("repl-diskless-sync", "yes", "Whether a full sync goes straight to the sockets.");
        disklessDelaySeconds =
                number("repl-diskless-sync-delay", 0, 5, "Seconds that a diskless sync waits for more replicas.");
        disklessMaxReplicas = number(
                "repl-diskless-sync-max-replicas",
                0,
                0,
                "With so many replicas waiting, that delay ends; 0 for no such number.");
        delaysPackets = flag("repl-disable-tcp-nodelay", "no", "Whether TCP may gather the stream into fewer packets.");
        deletesSyncFiles = flag(
                "rdb-del-sync-files", "no", "Whether a server without persistence deletes the file of a full sync.");
        pingSeconds = declare("repl-ping-replica-period", SettingTypes.integer(0, Integer.MAX_VALUE), "10")
                .describedAs("Seconds between a master's pings.");
        timeoutSeconds = number("repl-timeout", 1, 60, "Seconds of silence after which either side cuts a link.");
        backlogSize = declare("repl-backlog-size", SettingTypes.memory(1, Long.MAX_VALUE), "1mb")
                .describedAs("How much of the stream is kept for replicas that come back; at least 16kb are.");
        backlogTtlSeconds = declare("repl-backlog-ttl", SettingTypes.integer(0, Long.MAX_VALUE), "3600")
                .describedAs("Seconds without replicas after which a master frees its backlog; 0 for never.");
        minReplicas = number("min-replicas-to-write", 0, 0, "With fewer good replicas, a master refuses writes.");
        maxLagSeconds = number("min-replicas-max-lag", 0, 10, "Seconds of silence up to which a replica is good.");
        shutdownSeconds = number("shutdown-timeout", 0, 10, "Seconds that a shutdown waits for lagging replicas.");
    }

    long backlogBytes() {
        return Math.max(backlogSize.get(), MIN_BACKLOG_BYTES);
    }

    long timeoutMillis() {
        return timeoutSeconds.get() * 1000;
    }

    boolean requiresReplicas() {
        return minReplicas.get() > 0 && maxLagSeconds.get() > 0;
    }

    private Setting<Boolean> flag(String name, String defaultText, String description) {
        return declare(name, SettingTypes.yesNo(), defaultText).describedAs(description);
    }

    private Setting<Long> number(String name, long min, long defaultValue, String description) {
        return declare(name, SettingTypes.integer(min, Integer.MAX_VALUE), Long.toString(defaultValue))
                .describedAs(description);
    }

    /** Settings from before Redis 5 keep their older name too. */
    private <T> Setting<T> declare(String name, SettingType<T> type, String defaultText) {
        Setting<T> setting = config.setting(name, type, defaultText);
        boolean isNewer = Set.of(
                        "replica-ignore-disk-write-errors", "replica-announced", "repl-diskless-sync-max-replicas")
                .contains(name);
        return name.contains("replica") && !isNewer ? setting.alias(name.replace("replica", "slave")) : setting;
    }

    private static SettingType<Optional<Replication.Address>> masterType() {
        return SettingType.ofWords(
                "host and port",
                ReplicationSettings::parseMaster,
                value -> value.map(address -> Directive.join(List.of(address.host(), Integer.toString(address.port()))))
                        .orElse(""));
    }

    private static Optional<Replication.Address> parseMaster(List<String> words) {
        if (words.isEmpty() || String.join(" ", words).equalsIgnoreCase("no one")) {
            return Optional.empty();
        }
        if (words.size() != 2) {
            throw new ConfigException("wrong number of arguments");
        }
        if (!words.get(1).matches("\\d{1,5}") || Integer.parseInt(words.get(1)) > MAX_PORT) {
            throw new ConfigException("Invalid master port");
        }
        return Optional.of(new Replication.Address(words.get(0), Integer.parseInt(words.get(1))));
    }
}
