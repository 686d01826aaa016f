/** Help, hints and completion, from what the server says of its commands, or else from a built-in list. */
package io.aeredis.cli.help;
