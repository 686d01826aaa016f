/** The redis-cli program. Text is held with one char for each byte, as on the wire. */
package io.aeredis.cli;
