package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaString;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** A pattern, read into a list of items. As in Lua 5.1, a fault in it is an error only if matching gets that far. */
final class LuaPattern {
    private static final int MAX_CAPTURES = 32;

    /** What an item does. */
    enum Kind {
        ONE,
        OPTIONAL,
        MANY,
        FEW,
        OPEN,
        CLOSE,
        POSITION,
        BACK_REFERENCE,
        BALANCED,
        FRONTIER,
        END,
        FAULT
    }

    /** The number is that of a capture, or two delimiters as its low bytes. */
    record Item(Kind kind, ByteSet set, int number) {}

    final boolean anchored;
    final List<Item> items = new ArrayList<>();
    final Deque<Integer> openCaptures = new ArrayDeque<>(0);
    int captureCount;
    String fault;

    private final byte[] source;
    private int at;

    LuaPattern(LuaString pattern, boolean mayAnchor) {
        source = pattern.bytes();
        anchored = mayAnchor && accept('^');
        while (peek() != 0 && fault == null) {
            readItem(source[at++] & 0xff);
        }
    }

    /** A zero byte ends a pattern. */
    private int peek() {
        return at < source.length ? source[at] & 0xff : 0;
    }

    private int take() {
        int next = peek();
        at += next == 0 ? 0 : 1;
        return next;
    }

    private boolean accept(char expected) {
        return peek() == expected && take() != 0;
    }

    private void add(Kind kind, ByteSet set, int number) {
        items.add(new Item(fault == null ? kind : Kind.FAULT, set, number));
    }

    private void require(boolean condition, String problem) {
        if (!condition && fault == null) {
            fault = problem;
        }
    }

    private void readItem(int first) {
        switch (first) {
            case '(' -> {
                require(captureCount < MAX_CAPTURES, "too many captures");
                boolean isPosition = accept(')');
                if (!isPosition) {
                    openCaptures.push(captureCount);
                }
                add(isPosition ? Kind.POSITION : Kind.OPEN, null, captureCount++);
            }
            case ')' -> {
                require(!openCaptures.isEmpty(), "invalid pattern capture");
                add(Kind.CLOSE, null, openCaptures.isEmpty() ? 0 : openCaptures.pop());
            }
            case '%' -> readEscape(take());
            case '[' -> addRepeatable(readSet());
            case '.' -> addRepeatable(ByteSet.ANY);
            default -> {
                if (first == '$' && peek() == 0) {
                    add(Kind.END, null, 0);
                } else {
                    addRepeatable(ByteSet.range(first, first));
                }
            }
        }
    }

    private void readEscape(int letter) {
        require(letter != 0, "malformed pattern (ends with '%')");
        if (letter == 'b') {
            int delimiters = take() << Byte.SIZE | take();
            require((delimiters & 0xff) != 0, "unbalanced pattern");
            add(Kind.BALANCED, null, delimiters);
        } else if (letter == 'f') {
            require(accept('['), "missing '[' after '%f' in pattern");
            add(Kind.FRONTIER, readSet(), 0);
        } else if (letter >= '0' && letter <= '9') {
            int capture = letter - '1';
            require(capture >= 0 && capture < captureCount && !openCaptures.contains(capture), "invalid capture index");
            add(Kind.BACK_REFERENCE, null, capture);
        } else {
            addRepeatable(ByteSet.escaped(letter));
        }
    }

    private ByteSet readSet() {
        boolean negated = accept('^');
        ByteSet set = ByteSet.ANY.complement();
        do {
            int first = take();
            require(first != 0, "malformed pattern (missing ']')");
            if (first == '%') {
                set = set.union(ByteSet.escaped(take()));
            } else {
                boolean isRange = at + 1 < source.length && source[at + 1] != ']' && accept('-');
                set = set.union(ByteSet.range(first, isRange ? take() : first));
            }
        } while (fault == null && !accept(']'));
        return negated ? set.complement() : set;
    }

    private void addRepeatable(ByteSet set) {
        if (accept('+')) {
            add(Kind.ONE, set, 0);
            add(Kind.MANY, set, 0);
        } else if (accept('*')) {
            add(Kind.MANY, set, 0);
        } else if (accept('-')) {
            add(Kind.FEW, set, 0);
        } else {
            add(accept('?') ? Kind.OPTIONAL : Kind.ONE, set, 0);
        }
    }
}
