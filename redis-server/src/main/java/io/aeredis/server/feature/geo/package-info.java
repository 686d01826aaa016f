/** Places on the earth. */
package io.aeredis.server.feature.geo;
