/**
 * What the server says about itself: INFO, COMMAND and TIME. Other parts supply INFO's fields, which {@code InfoText}
 * prints in the order of {@code info-layout.txt}. All of COMMAND is derived from the declarations, down to the
 * {@code ArgumentDocs}, which come from each command's {@code Syntax}.
 */
package io.aeredis.server.feature.observe;
