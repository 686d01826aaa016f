/**
 * Client-side caching. The server tells a client when a key that it has read changes, or, in broadcast mode, when any
 * key with one of its prefixes does. Keys are tracked by name, whatever their database.
 */
package io.aeredis.server.feature.tracking;
