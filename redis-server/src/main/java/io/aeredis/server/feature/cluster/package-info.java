/**
 * Redis Cluster, around the state machine of {@code state}. {@code Member} runs that on the loop and carries out its
 * decisions, with the {@code Bus} for its packets and the {@code NodesFile} for its memory. The {@code Router} admits
 * or redirects each request by the slot of its keys. The rest are the subcommands of CLUSTER.
 */
package io.aeredis.server.feature.cluster;
