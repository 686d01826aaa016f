/** Numbers, read and spelled as Redis does. */
package io.aeredis.ds.number;
