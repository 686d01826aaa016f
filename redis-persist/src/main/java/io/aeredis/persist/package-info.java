/**
 * Ways of keeping data on disk. The server finds each {@link io.aeredis.persist.Persistence} by {@code ServiceLoader}.
 */
package io.aeredis.persist;
