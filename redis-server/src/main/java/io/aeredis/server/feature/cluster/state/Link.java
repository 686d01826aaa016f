package io.aeredis.server.feature.cluster.state;

/** A connection as the state machine sees it. Each pair of nodes has two: a node pings on the one that it opened. */
public final class Link {
    final boolean inbound;
    final long createdMillis;
    Transport transport;

    /** Null for an inbound link on which no known node has spoken yet. */
    Node node;

    boolean established;
    boolean closed;

    Link(boolean inbound, long createdMillis) {
        this.inbound = inbound;
        this.createdMillis = createdMillis;
    }

    public boolean isInbound() {
        return inbound;
    }

    public long createdMillis() {
        return createdMillis;
    }

    public long queuedBytes() {
        return transport.queuedBytes();
    }

    public void close() {
        if (closed) {
            return;
        }
        closed = true;
        transport.close();
        if (node != null && inbound) {
            node.inboundLink = null;
        } else if (node != null) {
            node.link = null;
        }
    }

    @Override
    public String toString() {
        return (inbound ? "from" : "to") + " node " + (node == null ? "" : node.id);
    }
}
