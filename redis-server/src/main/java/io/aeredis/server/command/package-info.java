/**
 * What a command is written against. It is declared through a {@link io.aeredis.server.command.CommandGroup}, and its
 * handler gets a {@link io.aeredis.server.command.Call}. A handler checks everything first, throwing a
 * {@link io.aeredis.server.command.ReplyError} if something is wrong; then it changes keys, reports each change, and
 * replies.
 */
package io.aeredis.server.command;
