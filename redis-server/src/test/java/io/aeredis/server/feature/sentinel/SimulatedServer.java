package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.resp.RespValue;
import java.util.Arrays;
import java.util.List;

/** As much of a master or replica as a Sentinel can see. Its role outlasts a restart. */
final class SimulatedServer extends Network.Node {
    static final int PORT = 6379;

    /** Null for a master. */
    SimulatedServer master;

    int priority = 100;
    long offset;
    boolean busy;

    private final Network network;
    private int starts;

    SimulatedServer(Network network, String ip, SimulatedServer master) {
        super(ip);
        this.network = network;
        this.master = master;
        network.nodes.put(ip, this);
    }

    @Override
    void restart() {
        up = true;
        starts++;
    }

    @Override
    RespValue answer(List<String> command, Network.Socket socket) {
        if (busy) {
            busy = !command.equals(List.of("SCRIPT", "KILL"));
            return new RespValue.Failure("BUSY Redis is busy running a script.");
        }
        switch (command.get(0)) {
            case "PING" -> {
                return new RespValue.Status("PONG");
            }
            case "INFO" -> {
                return new RespValue.Bulk(info());
            }
            case "SUBSCRIBE" -> {
                socket.subscribed = true;
                return array("subscribe", command.get(1));
            }
            case "PUBLISH" ->
                subscribers().forEach(other -> other.push(array("message", command.get(1), command.get(2))));
            case "SLAVEOF" -> master = (SimulatedServer) network.nodes.get(command.get(1));
            case "EXEC" ->
                sockets.stream().filter(other -> !other.equals(socket)).toList().forEach(Network.Socket::reset);
            default -> {}
        }
        return new RespValue.Status("OK");
    }

    private List<Network.Socket> subscribers() {
        return sockets.stream().filter(socket -> socket.subscribed).toList();
    }

    private boolean isLinked() {
        return up && master != null && master.up && master.side == side;
    }

    private String info() {
        StringBuilder text = new StringBuilder(
                "run_id:" + ip + "-" + starts + "\r\nrole:" + (master == null ? "master" : "slave") + "\r\n");
        if (master != null) {
            text.append("master_host:" + master.ip + "\r\nmaster_port:" + PORT + "\r\nmaster_link_status:")
                    .append(isLinked() ? "up" : "down\r\nmaster_link_down_since_seconds:1")
                    .append("\r\nslave_priority:" + priority + "\r\nslave_repl_offset:" + offset + "\r\n");
        }
        for (Network.Node node : network.nodes.values()) {
            if (node instanceof SimulatedServer replica && equals(replica.master) && replica.isLinked()) {
                text.append("slave0:ip=" + replica.ip + ",port=" + PORT + ",state=online\r\n");
            }
        }
        return text.toString();
    }

    private static RespValue array(String... words) {
        return new RespValue.Aggregate(
                RespValue.Kind.ARRAY,
                Arrays.stream(words).<RespValue>map(RespValue.Bulk::new).toList());
    }
}
