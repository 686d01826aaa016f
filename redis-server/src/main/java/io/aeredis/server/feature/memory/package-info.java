/**
 * Keeps the server within {@code maxmemory} and within its heap. The {@code Ledger} adds up what is in use, and the
 * {@code Ceiling} says how much the {@code Heap} can hold. Before a request, the {@code Limiter} compares them, and has
 * the {@code Evictor} make room or refuses. {@code Defragmenter} and {@code PageReturn} give memory back; the rest
 * reports.
 */
package io.aeredis.server.feature.memory;
