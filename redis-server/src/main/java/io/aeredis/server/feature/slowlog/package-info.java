/** SLOWLOG: the latest commands that took long. */
package io.aeredis.server.feature.slowlog;
