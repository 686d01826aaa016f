/**
 * The databases. Keys are opened through {@link io.aeredis.server.keyspace.Database}, which hides expired ones, and
 * each change is reported once, as a {@link io.aeredis.server.keyspace.KeyEvent}, to every listener.
 */
package io.aeredis.server.keyspace;
