/** Background work on the data, in slices of about a millisecond: expiry, rehashing and freeing. */
package io.aeredis.server.feature.upkeep;
