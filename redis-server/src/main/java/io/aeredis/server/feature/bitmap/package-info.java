/**
 * Bitmaps and bit fields. They are no type of their own: these commands work on strings, and pad them with zeros as far
 * as a write reaches. The arithmetic is in {@link io.aeredis.ds.bitmap}.
 */
package io.aeredis.server.feature.bitmap;
