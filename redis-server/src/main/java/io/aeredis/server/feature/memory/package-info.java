/** Keeps the server within {@code maxmemory} and within its heap: eviction, refusal, defragmentation, and reports. */
package io.aeredis.server.feature.memory;
