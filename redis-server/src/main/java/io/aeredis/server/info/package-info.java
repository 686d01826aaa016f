/** What the server reports about itself. Each part adds its own fields to {@link io.aeredis.server.info.Info}. */
package io.aeredis.server.info;
