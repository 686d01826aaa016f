/** The special modes, which do something other than run the user's commands. */
package io.aeredis.cli.mode;
