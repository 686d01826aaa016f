/**
 * Keeps the data on disk through the providers of redis-persist. {@code Saving} decides when the snapshot file is
 * written. {@code Logging} turns the append-only log on and rewrites it, while {@code LogFeed} appends to it. Both, and
 * {@code ReplicationSupport}, share {@code Snapshots}, which runs one at a time: a {@code SnapshotJob} encodes keys on
 * the loop, and a {@code ChunkWriter} writes them on a thread of its own. The way back is {@code Loading}, with
 * {@code SnapshotIntake} for keys and {@code LogReplay} for commands.
 */
package io.aeredis.server.feature.persistence;
