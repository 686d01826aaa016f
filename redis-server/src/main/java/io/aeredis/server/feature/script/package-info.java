/** Lua scripts and functions: their commands, the {@code redis} table, and the watch over a script that takes long. */
package io.aeredis.server.feature.script;
