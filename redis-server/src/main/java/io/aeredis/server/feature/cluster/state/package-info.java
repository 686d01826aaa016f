/**
 * One node's part in the cluster protocol, as a state machine that knows no socket, file or clock. {@link Cluster}
 * takes the events, and {@link Host} is all that it can ask or do.
 *
 * <p>Nodes exchange heartbeats, which carry the sender's slots and rumors of a few others. A node that stays silent is
 * suspected; once most masters suspect it, it has failed, and a replica of it asks the masters for votes. Each master
 * votes once an epoch. The winner takes that epoch as its config epoch, and wherever two masters claim a slot, the
 * greater config epoch wins.
 */
package io.aeredis.server.feature.cluster.state;
