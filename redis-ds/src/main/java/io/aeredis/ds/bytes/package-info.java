/**
 * Views of bytes ({@link io.aeredis.ds.bytes.Slice}), resizable runs of bytes, and what can be done with them alone.
 */
package io.aeredis.ds.bytes;
