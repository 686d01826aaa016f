package io.aeredis.ds.bytes;

import java.util.Locale;

/**
 * Redis's glob patterns: {@code *}, {@code ?}, {@code [a-z]}, {@code [^abc]} and {@code \} escapes. Only the latest
 * star is ever retried, so a match takes at most pattern length times text length steps, and no stack.
 */
public final class Glob {
    private static final int NO_MATCH = -1;
    /** As in Redis, a pattern with more runs of stars than this matches nothing. */
    private static final int MAX_STARS = 1000;

    private Glob() {}

    public static boolean matches(Slice pattern, Slice text) {
        int inPattern = 0;
        int afterStar = NO_MATCH;
        int stars = 0;
        int starReach = 0;
        int inText = 0;
        while (inText < text.length()) {
            if (inPattern < pattern.length() && pattern.at(inPattern) == '*') {
                stars += inPattern == afterStar ? 0 : 1;
                afterStar = ++inPattern;
                starReach = inText;
                if (afterStar == pattern.length() || stars > MAX_STARS) {
                    return afterStar == pattern.length();
                }
                continue;
            }
            inPattern = matchOne(pattern, inPattern, text.at(inText++));
            if (inPattern == NO_MATCH) {
                if (afterStar == NO_MATCH) {
                    return false;
                }
                inPattern = afterStar;
                inText = ++starReach;
            }
        }
        // As in Redis, no star matches the empty text.
        while (!text.isEmpty() && inPattern < pattern.length() && pattern.at(inPattern) == '*') {
            inPattern++;
        }
        return inPattern == pattern.length();
    }

    /** Like {@link #matches}, but a lone star matches the empty text too: the rule of KEYS and SCAN. */
    public static boolean selects(Slice pattern, Slice text) {
        return pattern.is("*") || matches(pattern, text);
    }

    /** Matches names, in any case. */
    public static boolean matchesName(String pattern, String name) {
        return matches(Slice.of(pattern.toLowerCase(Locale.ROOT)), Slice.of(name.toLowerCase(Locale.ROOT)));
    }

    /** Returns the position after the pattern item at {@code at} if it takes the byte. */
    private static int matchOne(Slice pattern, int at, int wanted) {
        if (at == pattern.length()) {
            return NO_MATCH;
        }
        int item = pattern.at(at);
        if (item == '[') {
            return matchClass(pattern, at + 1, wanted);
        }
        if (item == '\\' && at + 1 < pattern.length()) {
            return pattern.at(at + 1) == wanted ? at + 2 : NO_MATCH;
        }
        return item == '?' || item == wanted ? at + 1 : NO_MATCH;
    }

    private static int matchClass(Slice pattern, int start, int wanted) {
        int end = pattern.length();
        boolean negated = start < end && pattern.at(start) == '^';
        boolean listed = false;
        int at = negated ? start + 1 : start;
        while (at < end && pattern.at(at) != ']') {
            int first = pattern.at(at);
            if (first == '\\' && at + 1 < end) {
                listed |= pattern.at(at + 1) == wanted;
                at += 2;
            } else if (at + 2 < end && pattern.at(at + 1) == '-') {
                int last = pattern.at(at + 2);
                listed |= wanted >= Math.min(first, last) && wanted <= Math.max(first, last);
                at += 3;
            } else {
                listed |= first == wanted;
                at++;
            }
        }
        return listed == negated ? NO_MATCH : Math.min(at + 1, end);
    }
}
