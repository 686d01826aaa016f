/**
 * Redis Cluster: the commands, the routing of requests, and the sockets and the file around the state machine of
 * {@code state}.
 */
package io.aeredis.server.feature.cluster;
