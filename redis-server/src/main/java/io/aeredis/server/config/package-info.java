/**
 * Settings. Whoever uses a setting declares it, once, through {@link io.aeredis.server.config.Config}. Values are text
 * with one char for each byte, as on the wire.
 */
package io.aeredis.server.config;
