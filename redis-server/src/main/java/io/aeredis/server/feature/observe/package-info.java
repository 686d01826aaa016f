/** What the server says about itself: INFO, COMMAND and TIME. */
package io.aeredis.server.feature.observe;
