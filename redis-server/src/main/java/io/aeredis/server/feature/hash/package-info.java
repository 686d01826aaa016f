/** Hashes. */
package io.aeredis.server.feature.hash;
