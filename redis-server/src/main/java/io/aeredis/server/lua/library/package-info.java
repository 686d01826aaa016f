/** The libraries that scripts may use. None reaches a file, a process or a Java class. */
package io.aeredis.server.lua.library;
