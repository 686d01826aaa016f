package io.aeredis.server.feature.cluster.state;

import io.aeredis.server.log.LogLevel;

/** What all parts of the state machine work with. */
record Context(Topology topology, Host host, Policy policy) {
    Node myself() {
        return topology.myself;
    }

    long now() {
        return host.now();
    }

    long timeout() {
        return policy.nodeTimeoutMillis();
    }

    void verbose(String message) {
        host.log(LogLevel.VERBOSE, message);
    }

    void notice(String message) {
        host.log(LogLevel.NOTICE, message);
    }

    void warning(String message) {
        host.log(LogLevel.WARNING, message);
    }
}
