/** The command line: which options there are, and how they are read. */
package io.aeredis.cli.options;
