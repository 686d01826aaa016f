/** The handshake, the password, and the CLIENT commands. */
package io.aeredis.server.feature.connection;
