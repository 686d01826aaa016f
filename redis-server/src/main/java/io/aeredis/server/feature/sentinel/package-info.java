/**
 * Sentinel mode. The decisions are made in the package {@code machine}; this one gives it connections, names, scripts,
 * the config file and commands, and takes from the server what a Sentinel does not offer.
 */
package io.aeredis.server.feature.sentinel;
