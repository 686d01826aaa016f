/** The server's log. */
package io.aeredis.server.log;
