/**
 * Moves single values between servers as payloads, whose format is behind the {@code Payloads} service. MIGRATE is a
 * DUMP here and a RESTORE there, over a blocking {@code MigrationLink}, so that no key changes between its copy and its
 * removal.
 */
package io.aeredis.server.feature.dump;
