/** The HyperLogLog sketch. */
package io.aeredis.ds.hyperloglog;
