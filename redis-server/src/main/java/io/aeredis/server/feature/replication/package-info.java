/**
 * Replication in Redis's protocol.
 *
 * <p>{@code History} is the stream from which the data follows: its ids, its offset and its {@code Backlog}. A master
 * adds to it through {@code Feed}, and a replica through {@code MasterStream}. Either way, each attached
 * {@code Replica} is only an offset into that backlog, so a chain passes on the exact bytes.
 *
 * <p>Towards replicas: {@code SyncCommands}, {@code Replicas}, {@code FullSyncs}. Towards a master: {@code Upstream}
 * runs a {@code Handshake}, a {@code FullLoad} if need be, and then the {@code MasterStream}. {@code Role} switches.
 */
package io.aeredis.server.feature.replication;
