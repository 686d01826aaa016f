/** What keeps clients from holding on to memory and connections: the idle timeout, buffer sizes and eviction. */
package io.aeredis.server.feature.limits;
