/**
 * Hashes, whose fields may expire. Every command that gives fields a time of expiry does so through an
 * {@code ExpiryChange}. Where expired fields must stay, as on a replica, {@code LiveFields} hides them.
 */
package io.aeredis.server.feature.hash;
