/** Commands that control the server: CONFIG and SHUTDOWN. */
package io.aeredis.server.feature.admin;
