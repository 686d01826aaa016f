/** Help, hints and completion, all made from what the server says of its commands. */
package io.aeredis.cli.help;
