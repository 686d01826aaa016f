/** The handshake and the CLIENT commands. */
package io.aeredis.server.feature.connection;
