/** The stream type. */
package io.aeredis.ds.stream;
