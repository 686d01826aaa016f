/**
 * Keeps the data on disk through the providers of redis-persist: snapshots, the append-only log, and loading either at
 * the start. Both kinds of background work run as a {@link io.aeredis.server.feature.persistence.SnapshotJob}.
 */
package io.aeredis.server.feature.persistence;
