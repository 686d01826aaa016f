/** Lua's values. Java's null is nil. */
package io.aeredis.server.lua.value;
