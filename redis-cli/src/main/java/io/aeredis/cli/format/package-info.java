/** How replies and numbers are printed, to the byte as Redis's own client prints them. */
package io.aeredis.cli.format;
