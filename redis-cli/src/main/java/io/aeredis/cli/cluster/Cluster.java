package io.aeredis.cli.cluster;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Address;
import io.aeredis.cli.connection.Dialer;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.io.Pause;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The nodes that a command works with. The first is the one that the user named. */
final class Cluster {
    private static final int POLLS_BEFORE_WARNING = 20;
    private static final int READY_SECONDS = 60;
    private static final int READY_POLLS_PER_SECOND = 4;

    private final Options options;
    private final Console console;
    private final Report report;
    private final Dialer dialer;
    private final List<Node> nodes = new ArrayList<>();
    private int unreachableMasters;

    Cluster(Options options, Console console) {
        this.options = options;
        this.console = console;
        report = new Report(console);
        dialer = new Dialer(options);
    }

    Options options() {
        return options;
    }

    Console console() {
        return console;
    }

    Report report() {
        return report;
    }

    List<Node> nodes() {
        return nodes;
    }

    List<Node> masters() {
        return nodes.stream().filter(Node::isMaster).toList();
    }

    int unreachableMasters() {
        return unreachableMasters;
    }

    Optional<Node> find(String id) {
        return nodes.stream().filter(node -> node.id().equalsIgnoreCase(id)).findFirst();
    }

    List<Node> replicasOf(Node master) {
        return nodes.stream()
                .filter(node -> master.id().equals(node.self().master()))
                .toList();
    }

    /** Learns of all nodes from one, and connects to those that can be reached. */
    void load(Address entry) {
        Node first = connectToClusterNode(entry);
        nodes.clear();
        nodes.add(first);
        for (NodeLine other : first.load()) {
            Optional<Node> node = reach(other);
            node.ifPresent(nodes::add);
            unreachableMasters += node.isEmpty() && !other.flags().contains("slave") ? 1 : 0;
        }
        for (Node node : nodes) {
            if (node.self().master() != null && find(node.self().master()).isEmpty()) {
                report.warning("*** WARNING: " + node + " claims to be slave of unknown node ID "
                        + node.self().master() + ".");
            }
        }
    }

    /** Adds a node that must have no keys and know no others. */
    Node addEmpty(Address address) {
        Node node = connectToClusterNode(address);
        if (!node.load().isEmpty() || Replies.number(node.call("DBSIZE")) > 0) {
            throw report.failure("[ERR] Node " + node + " is not empty. Either the node already knows other nodes"
                    + " (check with CLUSTER NODES) or contains some key in database 0.");
        }
        nodes.add(node);
        return node;
    }

    /** Connects to the server of an import, which has a login of its own. */
    Node connectToSource(Address address) {
        try {
            return connect(address, dialer.login(Option.FROM_USER, Option.FROM_PASSWORD));
        } catch (IOException e) {
            throw new Abort(e.getMessage());
        }
    }

    String describe(Node node, String indent) {

        String text = (node.isMaster() ? "M: " : "S: ") + node.id() + " " + node + "\n   slots:"
                + NodeLine.ranges(node.slots()) + " (" + node.slotCount() + " slots) "
                + node.self().flagText();
        if (node.self().master() != null) {
            text += "\n   replicates " + node.self().master();
        } else if (!replicasOf(node).isEmpty()) {
            text += "\n   " + replicasOf(node).size() + " additional replica(s)";
        }
        return indent + text.replace("\n", "\n" + indent);
    }

    /** Whether all nodes say the same of who has which slots. */
    boolean agrees() {
        return nodes.stream()
                        .map(node -> node.view().stream()
                                .filter(line -> !line.slots().isEmpty())
                                .collect(Collectors.toMap(NodeLine::id, NodeLine::slots)))
                        .distinct()
                        .count()
                <= 1;
    }

    void awaitAgreement() {
        Pause.seconds(1);
        report.line("Waiting for the cluster to join");
        for (int polls = 1; !agrees(); polls++) {
            report.partial(".");
            Pause.seconds(1);
            if (polls % POLLS_BEFORE_WARNING == 0) {
                warnOfBrokenLinks();
            }
        }
        report.line("");
    }

    /** Waits until the user's next command can work: news of a node spreads slowly, and a new one starts as down. */
    void awaitReady() {
        for (int polls = 0; !nodes.stream().allMatch(this::isReady); polls++) {
            if (polls == READY_SECONDS * READY_POLLS_PER_SECOND) {
                report.warning(
                        "[WARNING] After " + READY_SECONDS + " seconds, not all nodes are up and know each other.");
                warnOfBrokenLinks();
                return;
            }
            Pause.seconds(1.0 / READY_POLLS_PER_SECOND);
        }
    }

    private boolean isReady(Node node) {
        Set<String> known = node.view().stream().map(NodeLine::id).collect(Collectors.toSet());
        return nodes.stream().map(Node::id).allMatch(known::contains)
                && Replies.text(node.call("CLUSTER", "INFO")).contains("cluster_state:ok");
    }

    private void warnOfBrokenLinks() {
        Map<String, List<Node>> broken = new TreeMap<>();
        for (Node node : nodes) {
            node.view().stream()
                    .filter(line -> !line.linked() || line.flags().contains("handshake"))
                    .map(line -> "The port " + line.busPort() + " of node "
                            + line.address().host())
                    .forEach(port -> broken.computeIfAbsent(port, absent -> new ArrayList<>())
                            .add(node));
        }
        if (!broken.isEmpty()) {
            report.error("\nWarning: " + broken.size() + " node(s) may be unreachable");
            broken.forEach((port, from) -> {
                report.error(" - " + port + " may be unreachable from:");
                from.forEach(node -> report.error("   " + node));
            });
            report.error(
                    "Every node must reach the cluster bus port of every other, which is not the port for clients.");
        }
    }

    private Optional<Node> reach(NodeLine line) {
        if (line.address().port() == 0 || line.address().host().isEmpty()) {
            return Optional.empty();
        }
        try {
            Node node = connect(line.address(), dialer.login());
            node.load();
            return Optional.of(node)
                    .filter(reached ->
                            !line.flags().contains("fail") && !line.flags().contains("noaddr"));
        } catch (IOException e) {
            console.error(e.getMessage());
        } catch (Abort e) {
            report.error("[ERR] Unable to load info for node " + line.address());
        }
        return Optional.empty();
    }

    private Node connectToClusterNode(Address address) {
        try {
            Node node = connect(address, dialer.login());
            RespValue info = node.attempt("INFO");
            if (Replies.infoField(Replies.text(info), "cluster_enabled") == 0) {
                throw report.failure("[ERR] Node " + node + " "
                        + (info instanceof RespValue.Failure failure
                                ? failure.text()
                                : "is not configured as a cluster node."));
            }
            return node;
        } catch (IOException e) {
            throw new Abort(e.getMessage());
        }
    }

    private Node connect(Address address, List<String> login) throws IOException {
        Node node = new Node(address, dialer.open(address), report);
        if (!login.isEmpty()) {
            node.require(node.attempt(login));
        }
        return node;
    }
}
