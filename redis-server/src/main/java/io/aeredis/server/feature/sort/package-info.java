/**
 * SORT and SORT_RO. A request ({@code SortRequest}) names a list, set or sorted set, whose elements {@code Sorter}
 * weighs and orders. Weights and results may come from other keys, whose names a {@code KeyPattern} makes from each
 * element. Text is compared byte by byte, as Redis does in the C locale.
 */
package io.aeredis.server.feature.sort;
