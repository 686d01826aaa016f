/** Lists. */
package io.aeredis.server.feature.list;
