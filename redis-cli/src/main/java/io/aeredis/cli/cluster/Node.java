package io.aeredis.cli.cluster;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Address;
import io.aeredis.cli.connection.Pipeline;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import java.io.IOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** A connected node, and what it said of itself. Its slots are kept up to date as a command moves them. */
final class Node {
    private final Address address;
    private final RespClient client;
    private final Report report;
    private NodeLine self;

    Node(Address address, RespClient client, Report report) {
        this.address = address;
        this.client = client;
        this.report = report;
    }

    /** Learns the node's own state, and returns what it knows of the others. */
    List<NodeLine> load() {
        Map<Boolean, List<NodeLine>> lines = view().stream()
                .collect(Collectors.partitioningBy(line -> line.flags().contains("myself")));
        self = lines.get(true).stream().findFirst().orElseThrow(() -> new Abort("Error: invalid CLUSTER NODES reply"));
        return lines.get(false);
    }

    List<NodeLine> view() {
        return Replies.text(call("CLUSTER", "NODES"))
                .lines()
                .map(NodeLine::parse)
                .toList();
    }

    /** Returns the reply, even an error. */
    RespValue attempt(List<String> command) {
        return tryCall(command).orElseThrow(this::lost);
    }

    /** Returns nothing if the connection fails. */
    Optional<RespValue> tryCall(List<String> command) {
        try {
            return Optional.of(client.call(command));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    RespValue attempt(String... command) {
        return attempt(List.of(command));
    }

    /** An error reply ends the program. */
    RespValue call(String... command) {
        return require(attempt(command));
    }

    /** Sends the commands together. An error reply ends the program. */
    List<RespValue> callAll(List<List<String>> commands) {
        try {
            return Pipeline.call(client, commands).stream().map(this::require).toList();
        } catch (IOException e) {
            throw lost();
        }
    }

    RespValue require(RespValue reply) {
        if (reply instanceof RespValue.Failure failure) {
            throw report.failure("Node " + address + " replied with error:\n" + failure.text());
        }
        return reply;
    }

    void setSlot(int slot, String state, Node other) {
        call("CLUSTER", "SETSLOT", Integer.toString(slot), state, other.id());
    }

    void closeSlot(int slot) {
        call("CLUSTER", "SETSLOT", Integer.toString(slot), "STABLE");
    }

    /** An error only says that the slot had no owner. */
    void forgetSlot(int slot) {
        attempt("CLUSTER", "DELSLOTS", Integer.toString(slot));
        slots().clear(slot);
    }

    /** Takes a slot with a new epoch, in one transaction, so that no gossip comes between the steps. */
    void claim(int slot) {
        call("MULTI");
        forgetSlot(slot);
        call("CLUSTER", "ADDSLOTS", Integer.toString(slot));
        closeSlot(slot);
        call("CLUSTER", "BUMPEPOCH");
        require(Replies.items(call("EXEC")).get(1));
        slots().set(slot);
    }

    long keysIn(int slot) {
        return Replies.number(call("CLUSTER", "COUNTKEYSINSLOT", Integer.toString(slot)));
    }

    /** CLUSTER MEET takes no host names. */
    void meet(Node other) {
        List<String> command = new ArrayList<>(List.of("CLUSTER", "MEET"));
        try {
            command.add(InetAddress.getByName(other.address.host()).getHostAddress());
        } catch (UnknownHostException e) {
            throw new Abort("Invalid IP address or hostname specified: " + other.address.host());
        }
        command.add(Integer.toString(other.address.port()));
        String busPort = other.self.busPort();
        if (!List.of("", "0", Integer.toString(other.address.port() + 10_000)).contains(busPort)) {
            command.add(busPort);
        }
        require(attempt(command));
    }

    Address address() {
        return address;
    }

    NodeLine self() {
        return self;
    }

    String id() {
        return self.id();
    }

    BitSet slots() {
        return self.slots();
    }

    int slotCount() {
        return slots().cardinality();
    }

    boolean isMaster() {
        return !self.flags().contains("slave");
    }

    @Override
    public String toString() {
        return address.toString();
    }

    private Abort lost() {
        return report.failure("[ERR] Lost the connection to node " + address);
    }
}
