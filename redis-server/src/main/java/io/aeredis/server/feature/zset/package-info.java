/** Sorted sets. */
package io.aeredis.server.feature.zset;
