/** The set type. */
package io.aeredis.ds.set;
