package io.aeredis.server.feature.cluster.wire;

/** Where a node is reached. The address is empty, and a port 0, if there is none or it is unknown. */
public record Contact(String ip, int tcpPort, int tlsPort, int busPort) {
    public static final Contact UNKNOWN = new Contact("", 0, 0, 0);

    /** The bus port of a node, unless it says otherwise, is this much above its port for clients. */
    public static final int BUS_PORT_OFFSET = 10_000;

    public static final int MAX_PORT = 65_535;
    public static final int MAX_IP_LENGTH = 45;

    /** Packets and commands name first the port of the kind that the bus has: the TLS port if that is secured. */
    public static Contact of(String ip, int firstPort, int secondPort, int busPort, boolean tlsFirst) {
        return tlsFirst
                ? new Contact(ip, secondPort, firstPort, busPort)
                : new Contact(ip, firstPort, secondPort, busPort);
    }

    public int port(boolean tls) {
        return tls ? tlsPort : tcpPort;
    }

    public Contact withIp(String other) {
        return new Contact(other, tcpPort, tlsPort, busPort);
    }
}
