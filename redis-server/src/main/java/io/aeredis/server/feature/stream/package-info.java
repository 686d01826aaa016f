/**
 * The stream commands.
 *
 * <p>Much of what they do depends on the clock or on the sizes of nodes, so they propagate their outcome: the id that
 * was generated, an exact trim for an approximate one, and a forced XCLAIM for each delivery (see {@code GroupAccess}).
 *
 * <p>As in Redis, a change to a group is announced but does not break a WATCH on the stream.
 */
package io.aeredis.server.feature.stream;
