/**
 * Operations on the bits of a string. Bit 0 is the highest bit of the first byte, and every bit past the end reads as
 * zero. {@link io.aeredis.ds.bitmap.Bits} works on single bits and ranges, {@link io.aeredis.ds.bitmap.BitField} on
 * integers of any width at any bit, and {@link io.aeredis.ds.bitmap.BitOperation} on whole strings.
 */
package io.aeredis.ds.bitmap;
