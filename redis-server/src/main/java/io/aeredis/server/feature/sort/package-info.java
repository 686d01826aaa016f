/** SORT and SORT_RO. */
package io.aeredis.server.feature.sort;
