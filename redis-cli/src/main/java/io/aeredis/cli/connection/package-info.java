/**
 * Reaching a server. The {@code Dialer} opens connections as the options ask. A {@code Session} makes one when it is
 * needed and again after it breaks, and the {@code Runner} sends the user's commands over that and prints the replies.
 */
package io.aeredis.cli.connection;
