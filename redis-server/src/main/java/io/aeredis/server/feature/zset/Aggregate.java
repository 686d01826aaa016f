package io.aeredis.server.feature.zset;

/** How the weighted scores of one member in several inputs become one. The result is never NaN. */
enum Aggregate {
    SUM,
    MIN,
    MAX;

    double combine(double soFar, double next) {
        return switch (this) {
            case SUM -> Double.isNaN(soFar + next) ? 0 : soFar + next;
            case MIN -> next < soFar ? next : soFar;
            case MAX -> next > soFar ? next : soFar;
        };
    }
}
