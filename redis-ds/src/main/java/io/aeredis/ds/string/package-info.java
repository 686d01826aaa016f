/** The string type, which also holds counters, bitmaps and HyperLogLogs. */
package io.aeredis.ds.string;
