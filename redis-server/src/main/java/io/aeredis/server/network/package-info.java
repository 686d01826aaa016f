/** Moves bytes between sockets and the dispatcher. */
package io.aeredis.server.network;
