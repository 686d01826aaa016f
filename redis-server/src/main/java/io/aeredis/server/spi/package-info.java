/**
 * How features plug in. Each is a package that provides a {@link io.aeredis.server.spi.Feature}, and installs itself
 * through a {@code FeatureContext}, with {@code Cron} for periodic work and {@code Lifecycle} for the start and the
 * end. Most other interfaces here are services: one feature provides it to {@code Services}, and others get it there,
 * once all are installed.
 */
package io.aeredis.server.spi;
