/**
 * Lists: pushing and popping at either end, moving between lists, and access by index or by value. A blocking command
 * is its plain twin, except that it waits where that would reply nil. The dispatcher runs it again once a key holds a
 * list, and it is then propagated as the plain twin.
 */
package io.aeredis.server.feature.list;
