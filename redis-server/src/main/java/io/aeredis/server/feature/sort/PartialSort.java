package io.aeredis.server.feature.sort;

import java.util.Arrays;
import java.util.Comparator;
import java.util.random.RandomGenerator;

/** Sorts only a window of an array: M items out of N take an expected time of N + M log M. */
final class PartialSort {
    private PartialSort() {}

    /** Gives the indexes from {@code from} up to {@code to} what a full sort would. No two items may be equal. */
    static <T> void sort(T[] items, int from, int to, Comparator<? super T> order, RandomGenerator random) {
        divide(items, 0, from, order, random);
        divide(items, from, to, order, random);
        Arrays.sort(items, from, to, order);
    }

    /** Rearranges the items from {@code start} on, so that those before the boundary are the smallest of them. */
    private static <T> void divide(
            T[] items, int start, int boundary, Comparator<? super T> order, RandomGenerator random) {
        int low = start;
        int high = items.length;
        while (low < boundary && boundary < high) {
            swap(items, random.nextInt(low, high), high - 1);
            T pivot = items[high - 1];
            int smallerEnd = low;
            for (int i = low; i < high - 1; i++) {
                if (order.compare(items[i], pivot) < 0) {
                    swap(items, i, smallerEnd++);
                }
            }
            swap(items, smallerEnd, high - 1);
            if (smallerEnd < boundary) {
                low = smallerEnd + 1;
            } else {
                high = smallerEnd;
            }
        }
    }

    private static <T> void swap(T[] items, int first, int second) {
        T item = items[first];
        items[first] = items[second];
        items[second] = item;
    }
}
