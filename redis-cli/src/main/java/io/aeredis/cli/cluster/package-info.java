/** The --cluster commands. Their output is Redis's, since scripts and tests look for its words. */
package io.aeredis.cli.cluster;
