/** The public API: {@link io.aeredis.server.RedisServer} runs a server inside the calling JVM. */
package io.aeredis.server;
