/** Loads data at the start, through the providers of redis-persist. */
package io.aeredis.server.feature.persistence;
