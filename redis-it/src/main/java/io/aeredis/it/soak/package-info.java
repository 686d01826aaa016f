/** A long run of mixed load on a master and its replica, which looks for leaks and for data that drifts apart. */
package io.aeredis.it.soak;
