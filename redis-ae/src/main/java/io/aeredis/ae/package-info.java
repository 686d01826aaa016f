/**
 * A single-threaded event loop. Start at {@link io.aeredis.ae.EventLoop}: it multiplexes file events (a channel became
 * ready) and time events (a timer came due), and takes tasks from other threads.
 */
package io.aeredis.ae;
