/** The zset type. */
package io.aeredis.ds.zset;
