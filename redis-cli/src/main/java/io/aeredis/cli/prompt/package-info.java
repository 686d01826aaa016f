/** Reading commands: from a terminal with line editing, or as plain lines. The editor works on real Unicode text. */
package io.aeredis.cli.prompt;
