/** Settings of Redis that are accepted, so that existing files load, but have no effect. */
package io.aeredis.server.feature.reserved;
