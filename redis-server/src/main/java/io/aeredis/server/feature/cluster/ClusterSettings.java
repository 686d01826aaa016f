package io.aeredis.server.feature.cluster;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.TlsConnection;
import io.aeredis.server.client.Client;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.feature.cluster.state.Node;
import io.aeredis.server.feature.cluster.state.Policy;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.Names;
import io.aeredis.server.spi.Ports;
import io.aeredis.server.spi.Services;
import io.aeredis.server.spi.Tls;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** The settings of cluster mode. {@code cluster-enabled} itself belongs to the keyspace. */
final class ClusterSettings implements Policy {
    /** What clients are told to connect to. */
    enum EndpointType {
        IP,
        HOSTNAME,
        UNKNOWN_ENDPOINT
    }

    private static final int MAX_HOSTNAME_LENGTH = 255;
    private static final Pattern HOSTNAME = Pattern.compile("[A-Za-z0-9.-]*");

    /** Thirty years: as good as for ever, and it can still be multiplied. */
    private static final long MAX_MILLIS = 1_000_000_000_000L;

    final Setting<Path> file;
    final Setting<Long> busPort;
    final Setting<Long> sendLimit;
    final Setting<Boolean> readsWhenDown;
    final Setting<Boolean> shardChannelsWhenDown;
    private final Setting<EndpointType> endpointType;
    private final Setting<Long> nodeTimeout;
    private final Setting<Long> pingInterval;
    private final Setting<Long> validityFactor;
    private final Setting<Long> barrier;
    private final Setting<Boolean> noFailover;
    private final Setting<Boolean> replicaMigration;
    private final Setting<Boolean> fullCoverage;
    private final Setting<String> ip;
    private final Setting<String> hostname;
    private final Setting<String> nodename;
    private final Setting<Long> announcedPort;
    private final Setting<Long> announcedTlsPort;
    private final Setting<Long> announcedBusPort;
    private final Config config;
    private final Supplier<Ports> ports;
    private final Supplier<Tls> tls;

    ClusterSettings(Config config, Services services) {
        this.config = config;
        ports = services.later(Ports.class);
        tls = services.later(Tls.class);
        file = config.setting("cluster-config-file", SettingTypes.path(), "nodes.conf")
                .immutable()
                .describedAs("The file in which a node keeps its view of the cluster.");
        busPort = port("cluster-port", "The port of the cluster bus; 0 for the clients' port plus 10000.")
                .immutable();
        sendLimit = config.setting("cluster-link-sendbuf-limit", SettingTypes.memory(0, Long.MAX_VALUE), "0")
                .describedAs("How much may wait to be sent on one link of the bus before it is closed; 0 for any.");
        nodeTimeout = config.setting("cluster-node-timeout", SettingTypes.integer(0, Long.MAX_VALUE), "15000")
                .describedAs("Milliseconds of silence after which a node is suspected of having failed.");
        pingInterval = config.setting("cluster-ping-interval", SettingTypes.integer(0, Long.MAX_VALUE), "0")
                .hidden()
                .describedAs("Milliseconds between pings to a node; 0 for half the node timeout.");
        validityFactor = config.setting(
                        "cluster-replica-validity-factor", SettingTypes.integer(0, Integer.MAX_VALUE), "10")
                .alias("cluster-slave-validity-factor")
                .describedAs("After how many node timeouts without its master a replica may not replace it; 0: never.");
        barrier = config.setting("cluster-migration-barrier", SettingTypes.integer(0, Integer.MAX_VALUE), "1")
                .describedAs("How many replicas stay with a master when others move to one that has none.");
        noFailover = config.setting("cluster-replica-no-failover", SettingTypes.yesNo(), "no")
                .alias("cluster-slave-no-failover")
                .describedAs("Whether this replica replaces its master only on CLUSTER FAILOVER.");
        replicaMigration = flag(
                "cluster-allow-replica-migration",
                "yes",
                "Whether spare replicas, and masters that have lost all slots, move to other masters.");
        fullCoverage = flag(
                "cluster-require-full-coverage",
                "yes",
                "Whether the whole cluster is down while any slot is not served.");
        readsWhenDown =
                flag("cluster-allow-reads-when-down", "no", "Whether reads are served while the cluster is down.");
        shardChannelsWhenDown = flag(
                "cluster-allow-pubsubshard-when-down", "yes", "Whether shard channels work while the cluster is down.");
        endpointType = config.setting("cluster-preferred-endpoint-type", SettingTypes.oneOf(EndpointType.class), "ip")
                .describedAs("How redirections and CLUSTER SLOTS name a node.");
        ip = name(
                "cluster-announce-ip",
                ClusterSettings::checkIp,
                "The address that other nodes and clients are told; empty for the one that the links show.");
        hostname = name(
                "cluster-announce-hostname", ClusterSettings::checkHostname, "The host name that clients are told.");
        nodename = name(
                "cluster-announce-human-nodename",
                ClusterSettings::checkNodename,
                "A name for this node in the logs of the others.");
        announcedPort = port("cluster-announce-port", "The plain port that others are told; 0 for the real one.");
        announcedTlsPort = port("cluster-announce-tls-port", "The TLS port that others are told; 0 for the real one.");
        announcedBusPort = port("cluster-announce-bus-port", "The bus port that others are told; 0 for the real one.");
    }

    /** Returns what a client should connect to. It is empty if that is to be wherever the client has sent this. */
    String endpointOf(Node node) {
        return switch (endpointType.get()) {
            case IP -> node.contact().ip();
            case HOSTNAME -> node.hostname().isEmpty() ? "?" : node.hostname();
            case UNKNOWN_ENDPOINT -> "";
        };
    }

    EndpointType endpointType() {
        return endpointType.get();
    }

    /** Tells whether a client is to be given TLS ports. */
    boolean usesTls(Client client) {
        Connection connection = client.caller().connection();
        return connection == null ? securesBus() : connection instanceof TlsConnection;
    }

    @Override
    public long nodeTimeoutMillis() {
        return Math.min(nodeTimeout.get(), MAX_MILLIS);
    }

    @Override
    public long pingIntervalMillis() {
        return pingInterval.get() != 0 ? pingInterval.get() : nodeTimeoutMillis() / 2;
    }

    @Override
    public long maxDataAgeMillis() {
        if (validityFactor.get() == 0) {
            return Long.MAX_VALUE;
        }
        long pingSeconds = Long.parseLong(
                config.find("repl-ping-replica-period").orElseThrow().text());
        return 1000 * pingSeconds
                + (long) Math.min(
                        (double) nodeTimeoutMillis() * validityFactor.get().doubleValue(), 1e15);
    }

    @Override
    public boolean allowsFailover() {
        return !noFailover.get();
    }

    @Override
    public boolean allowsReplicaMigration() {
        return replicaMigration.get();
    }

    @Override
    public long migrationBarrier() {
        return barrier.get();
    }

    @Override
    public boolean requiresFullCoverage() {
        return fullCoverage.get();
    }

    @Override
    public Contact announced() {
        return new Contact(
                ip.get(),
                chosen(announcedPort, ports.get().port()),
                chosen(announcedTlsPort, tls.get().port()),
                chosen(announcedBusPort, ports.get().busPort()));
    }

    @Override
    public String hostname() {
        return hostname.get();
    }

    @Override
    public String nodename() {
        return nodename.get();
    }

    @Override
    public boolean securesBus() {
        return tls.get().securesCluster();
    }

    private static int chosen(Setting<Long> announced, int real) {
        return announced.get() != 0 ? announced.get().intValue() : real;
    }

    private Setting<Boolean> flag(String name, String defaultText, String description) {
        return config.setting(name, SettingTypes.yesNo(), defaultText).describedAs(description);
    }

    private Setting<Long> port(String name, String description) {
        return config.setting(name, SettingTypes.integer(0, Contact.MAX_PORT), "0")
                .describedAs(description);
    }

    private Setting<String> name(String name, UnaryOperator<String> check, String description) {
        return config.setting(name, SettingType.ofWord("text", check, Function.identity()), "")
                .describedAs(description);
    }

    private static String checkIp(String text) {
        if (!Names.isAddress(text)) {
            throw new ConfigException(
                    "argument must be an address of at most " + Contact.MAX_IP_LENGTH + " characters");
        }
        return text;
    }

    private static String checkHostname(String text) {
        if (text.length() > MAX_HOSTNAME_LENGTH) {
            throw new ConfigException("Hostnames must be less than " + (MAX_HOSTNAME_LENGTH + 1) + " characters");
        }
        if (!HOSTNAME.matcher(text).matches()) {
            throw new ConfigException("Hostnames may only contain alphanumeric characters, hyphens or dots");
        }
        return text;
    }

    private static String checkNodename(String text) {
        if (!Names.tamed(text).equals(text)) {
            throw new ConfigException("Announced human node name contained invalid character");
        }
        return text;
    }
}
