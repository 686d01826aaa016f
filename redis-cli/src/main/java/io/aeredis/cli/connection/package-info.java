/** Reaching a server, keeping track of a connection's state, and running commands over it. */
package io.aeredis.cli.connection;
