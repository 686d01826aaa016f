/** Listening sockets, the connections they accept, and the buffers that connections borrow. */
package io.aeredis.ae.net;
