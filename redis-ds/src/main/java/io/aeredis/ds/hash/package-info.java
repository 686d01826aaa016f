/** The hash type, whose fields may each have a time of expiry. */
package io.aeredis.ds.hash;
