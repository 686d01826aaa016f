/** Features that come in jars of their own, at the start or at run time. */
package io.aeredis.server.feature.module;
