/** The DEBUG command, for tests. Other features add subcommands about their own structures. */
package io.aeredis.server.feature.debug;
