/**
 * Ways of keeping data on disk, as the server sees them. A {@code SnapshotFormat} writes all data through a
 * {@code SnapshotEncoder}, and reads it into a {@code LoadTarget}. A {@code LogFormat} opens an {@code AppendLog},
 * which grows through a {@code LogWriter} and is read into a {@code ReplayTarget}. The server finds the providers of
 * both by {@code ServiceLoader}.
 */
package io.aeredis.persist;
