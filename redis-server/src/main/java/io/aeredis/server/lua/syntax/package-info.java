/** Reads Lua source into a tree whose names are resolved. */
package io.aeredis.server.lua.syntax;
