/** MONITOR: a live feed of the commands that run. */
package io.aeredis.server.feature.monitor;
