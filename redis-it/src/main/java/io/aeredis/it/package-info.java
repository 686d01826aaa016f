/** Runs this server and Redis as processes, for black-box tests and the benchmark. */
package io.aeredis.it;
