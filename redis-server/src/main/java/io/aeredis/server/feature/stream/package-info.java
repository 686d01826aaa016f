/** Streams. */
package io.aeredis.server.feature.stream;
