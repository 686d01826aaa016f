/** How features plug in. Each is a package that provides a {@link io.aeredis.server.spi.Feature}. */
package io.aeredis.server.spi;
