/** The TLS port, and the certificates and settings of all secured connections. */
package io.aeredis.server.feature.tls;
