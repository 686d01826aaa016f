/** Takes a request through the admission checks to its handler, and then sees to propagation and blocked clients. */
package io.aeredis.server.dispatch;
