/** Redis's RDB format. */
package io.aeredis.persist.rdb;
