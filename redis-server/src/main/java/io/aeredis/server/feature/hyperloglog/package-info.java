/**
 * The HyperLogLog commands. A sketch is a string, so its events are those of strings. PFCOUNT is a read that may write:
 * it keeps its estimate in the string, and is then propagated so that the bytes are the same everywhere.
 */
package io.aeredis.server.feature.hyperloglog;
