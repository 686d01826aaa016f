/** Operations on the bits of a string. */
package io.aeredis.ds.bitmap;
