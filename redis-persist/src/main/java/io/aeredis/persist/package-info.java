/** Ways of keeping data on disk, as the server sees them. It finds their providers by {@code ServiceLoader}. */
package io.aeredis.persist;
