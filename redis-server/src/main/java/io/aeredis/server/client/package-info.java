/** Connected clients: their state, their buffers and the registry of them all. */
package io.aeredis.server.client;
