package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.NumberText;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A set of byte values: what one item of a pattern matches. It never changes. */
final class ByteSet {
    static final ByteSet ANY = where(c -> true);

    private static final Map<Character, ByteSet> CLASSES = Map.of(
            'a', where(c -> c < 0x80 && Character.isLetter(c)),
            'c', where(c -> c < ' ' || c == 0x7f),
            'd', where(c -> c >= '0' && c <= '9'),
            'l', where(c -> c >= 'a' && c <= 'z'),
            'p', where(c -> c > ' ' && c < 0x7f && !Character.isLetterOrDigit(c)),
            's', where(NumberText::isSpace),
            'u', where(c -> c >= 'A' && c <= 'Z'),
            'w', where(c -> c < 0x80 && Character.isLetterOrDigit(c)),
            'x', where(HexFormat::isHexDigit),
            'z', where(c -> c == 0));

    private final long[] words;

    private ByteSet(long[] words) {
        this.words = words;
    }

    /** Returns the values from one to another, both included. */
    static ByteSet range(int first, int last) {
        long[] words = new long[4];
        for (int c = first; c <= last; c++) {
            words[c >> 6] |= 1L << c;
        }
        return new ByteSet(words);
    }

    /** Returns what a byte means after a percent sign: a class, its complement, or itself. */
    static ByteSet escaped(int c) {
        ByteSet named = c < 0x80 ? CLASSES.get(Character.toLowerCase((char) c)) : null;
        if (named == null) {
            return range(c, c);
        }
        return c >= 'a' ? named : named.complement();
    }

    boolean contains(int c) {
        return (words[(c >> 6) & 3] & (1L << c)) != 0;
    }

    ByteSet union(ByteSet other) {
        long[] both = new long[4];
        Arrays.setAll(both, i -> words[i] | other.words[i]);
        return new ByteSet(both);
    }

    ByteSet complement() {
        return new ByteSet(new long[] {~words[0], ~words[1], ~words[2], ~words[3]});
    }

    private static ByteSet where(IntPredicate member) {
        return IntStream.range(0, 256)
                .filter(member)
                .mapToObj(c -> range(c, c))
                .reduce(ByteSet::union)
                .orElseThrow();
    }
}
