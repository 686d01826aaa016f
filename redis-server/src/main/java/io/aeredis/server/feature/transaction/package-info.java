/** MULTI, EXEC and WATCH. */
package io.aeredis.server.feature.transaction;
