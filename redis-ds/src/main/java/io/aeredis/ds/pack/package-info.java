/** Compact encodings for small collections, byte for byte those of Redis, so that files can carry them as they are. */
package io.aeredis.ds.pack;
