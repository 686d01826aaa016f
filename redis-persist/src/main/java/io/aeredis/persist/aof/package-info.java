/**
 * Redis 7's append-only file, which is a folder of several.
 *
 * <pre>
 * appendonlydir/
 *   appendonly.aof.manifest     names the files that count, in order
 *   appendonly.aof.4.base.rdb   all data at one instant: a snapshot, or commands in a .base.aof
 *   appendonly.aof.7.incr.aof   the commands since then, in RESP
 *   appendonly.aof.8.incr.aof   one more for each rewrite that has begun; only the last one grows
 * </pre>
 *
 * <p>A rewrite starts a new increment, writes a base that shows the data at that instant, and then lists only these
 * two. Replacing the manifest is the one step that changes which files count, so a crash never leaves a mixture.
 *
 * <p>{@code LogFolder} takes these steps, {@code Appender} writes commands and {@code CommandReader} reads them.
 */
package io.aeredis.persist.aof;
