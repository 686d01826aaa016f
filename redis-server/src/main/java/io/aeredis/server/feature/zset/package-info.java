/**
 * Sorted sets. Every kind of {@code Range} resolves to ranks, on which reading, counting, storing and removing then
 * work alike.
 */
package io.aeredis.server.feature.zset;
