/**
 * Lua 5.1, with no idea of Redis. {@code syntax} turns text into a tree, {@code vm} compiles that for a register
 * machine and runs it over the types of {@code value}, and {@code library} holds the functions that scripts call.
 */
package io.aeredis.server.lua;
