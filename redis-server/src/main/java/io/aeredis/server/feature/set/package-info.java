/** Sets. */
package io.aeredis.server.feature.set;
