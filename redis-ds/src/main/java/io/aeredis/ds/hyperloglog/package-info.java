/**
 * HyperLogLog: an estimate of the number of distinct elements, within 0.81% as a rule, in at most 12 KB.
 *
 * <p>An element's hash picks one of 16384 registers, which keeps the greatest <em>rank</em> that it has seen: the place
 * of the lowest set bit in the rest of the hash. High ranks are rare, so they tell of many elements.
 *
 * <p>A sketch is an ordinary string, which clients may copy between servers with GET and SET. Its bytes are therefore
 * exactly those of Redis, and none of them can be trusted.
 */
package io.aeredis.ds.hyperloglog;
