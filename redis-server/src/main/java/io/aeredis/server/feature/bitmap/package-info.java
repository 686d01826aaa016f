/** Bitmaps and bit fields. */
package io.aeredis.server.feature.bitmap;
