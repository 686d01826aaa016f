/** Places on the earth. They are the members of an ordinary sorted set, whose scores are geohashes. */
package io.aeredis.server.feature.geo;
