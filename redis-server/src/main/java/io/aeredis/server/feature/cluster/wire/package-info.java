/** The packets of Redis's cluster bus, and their bytes. */
package io.aeredis.server.feature.cluster.wire;
