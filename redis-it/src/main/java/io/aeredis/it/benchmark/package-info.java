/** Measures this server beside Redis. Start at {@link io.aeredis.it.benchmark.Benchmark}. */
package io.aeredis.it.benchmark;
