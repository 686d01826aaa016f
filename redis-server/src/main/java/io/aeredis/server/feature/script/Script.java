package io.aeredis.server.feature.script;

import io.aeredis.server.lua.value.LuaFunction;

/** Something that can be run: a script, named by its digest, or a function. */
record Script(String name, Engine engine, LuaFunction body, ScriptFlags flags, boolean isFunction) {}
