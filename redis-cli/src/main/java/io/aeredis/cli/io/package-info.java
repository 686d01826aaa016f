/** The standard streams, files and the terminal. Text holds one char for each byte, unless it is called native. */
package io.aeredis.cli.io;
