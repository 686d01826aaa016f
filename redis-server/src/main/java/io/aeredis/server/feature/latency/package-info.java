/** LATENCY: the history of what has held up the clients, and the distribution of each command's time. */
package io.aeredis.server.feature.latency;
