/**
 * Memory for all keys and elements. They are records inside large byte arrays and not objects, so the collector has
 * nothing to trace or copy, and the memory in use is known to the byte. Addresses never leave this module.
 */
package io.aeredis.ds.store;
