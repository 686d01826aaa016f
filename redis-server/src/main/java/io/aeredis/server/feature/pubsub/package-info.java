/** Publish and subscribe, and the keyspace notifications that are published through it. */
package io.aeredis.server.feature.pubsub;
