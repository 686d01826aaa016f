/** What the large forms of sets and hashes share. */
package io.aeredis.ds.element;
