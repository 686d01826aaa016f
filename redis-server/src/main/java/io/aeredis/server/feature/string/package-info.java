/** Strings and counters. */
package io.aeredis.server.feature.string;
