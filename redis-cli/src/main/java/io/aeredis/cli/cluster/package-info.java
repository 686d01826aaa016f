/**
 * The --cluster commands. {@code ClusterTool} starts one on a {@code Cluster}, which is the connected nodes. Slots move
 * through the {@code SlotMover}. The output is Redis's, since scripts and tests look for its words.
 */
package io.aeredis.cli.cluster;
