/** CLIENT PAUSE, and the same service for other features. */
package io.aeredis.server.feature.pause;
