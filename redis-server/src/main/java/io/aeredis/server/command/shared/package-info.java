/**
 * What the commands of several features have in common, since no feature may import another: the cursor of the SCAN
 * family, times of expiry, checked increments and the like. Something moves here when a second feature needs it.
 */
package io.aeredis.server.command.shared;
