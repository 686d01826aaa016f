/**
 * Redis's RDB format: versions 1 to 12 are read, and 9 to 12 written.
 *
 * <pre>
 * file:     | "REDIS" | version, 4 digits | item ... | END | CRC-64 of all before (8), from version 5 on |
 * item:     | opcode | operands |     a fact, a library, the database to use, or the expiry of the next key
 *           | type | key | value |
 * payload:  | type | value | version (2) | CRC-64 (8) |      what DUMP gives
 * </pre>
 *
 * Each direction has three layers: numbers and strings ({@code RdbInput}, {@code RdbOutput}), values
 * ({@code ValueReader}, {@code ValueWriter}), and the file ({@code RdbReader}, {@code RdbEncoder}).
 *
 * <p>Small collections are stored in the bytes that they have in memory, so writing them is a copy, and reading them is
 * a check and a copy. Nothing that is read is trusted: a length is held against the bytes that are left before anything
 * is allocated for it. Writing is split between two threads. The server's only copies, a large value in {@code Steps};
 * {@code ChunkOutput} compresses and sums on the other.
 */
package io.aeredis.persist.rdb;
