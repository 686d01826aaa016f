/** Approximate counting. */
package io.aeredis.server.feature.hyperloglog;
