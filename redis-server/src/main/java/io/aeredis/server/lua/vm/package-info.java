/**
 * The compiler and the register machine. Calls between Lua functions use no Java stack, which makes deep recursion,
 * tail calls and coroutines cheap. {@link io.aeredis.server.lua.vm.Lua} is the way in.
 */
package io.aeredis.server.lua.vm;
