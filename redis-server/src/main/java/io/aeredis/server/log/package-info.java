/**
 * The server's log. {@code Log} filters by level and passes messages to a {@code LogSink}: Redis's lines for a program
 * or a log file, and otherwise the application's own logging.
 */
package io.aeredis.server.log;
