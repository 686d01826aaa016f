/** Geohashes and distances. */
package io.aeredis.ds.geo;
