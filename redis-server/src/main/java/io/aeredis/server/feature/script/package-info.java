/**
 * Lua scripts and functions. EVAL finds a {@code Script} in the {@code ScriptCache}, and FCALL finds one in
 * {@code Functions}. The {@code Runner} runs it in an {@code Engine}, under the {@code Watchdog}. What it calls goes
 * through {@code RedisTable} to {@code ScriptCommands}, and comes back through {@code RespToLua}; its result leaves
 * through {@code LuaReplies}.
 */
package io.aeredis.server.feature.script;
