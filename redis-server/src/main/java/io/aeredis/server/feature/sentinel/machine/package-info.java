/**
 * What a Sentinel knows and decides. It has no socket, file or clock: all of those are behind
 * {@link io.aeredis.server.feature.sentinel.machine.Environment}, so that a simulation can run many Sentinels from one
 * seed.
 *
 * <p>A {@code Sentinel} watches {@code Group}s. A group is a master and its replicas, each a {@code Server}, and the
 * other Sentinels that watch it, each a {@code Peer}. A {@code Failover} lives from the start of an election to the
 * switch.
 */
package io.aeredis.server.feature.sentinel.machine;
