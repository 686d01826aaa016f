/**
 * The public API, and the assembly behind it. {@link io.aeredis.server.RedisServer} runs a server inside the calling
 * JVM, and {@code Main} runs one as a program. Either hands a {@code Launch} to a {@code ServerThread}, on which
 * {@code Core} wires the common parts and installs the features.
 */
package io.aeredis.server;
