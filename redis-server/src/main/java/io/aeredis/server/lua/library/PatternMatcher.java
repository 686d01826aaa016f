package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.Lua;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.Arrays;

/** Matches one pattern in one string, by backtracking. It counts its work, so that a slow match can be stopped. */
final class PatternMatcher {
    private static final int NO_MATCH = -1;
    private static final int MAX_DEPTH = 2000;
    private static final int IS_POSITION = -1;
    private static final int BYTES_PER_ITEM = 100;

    private final Lua lua;
    private final LuaPattern pattern;
    private final LuaString subject;
    private final byte[] text;
    private final int[] captureStarts;
    private final int[] captureEnds;
    private NativeCall call;
    private int start;
    private int end;

    PatternMatcher(NativeCall call, boolean mayAnchor) {
        this.lua = call.lua();
        this.subject = call.string(1);
        this.text = subject.bytes();
        lua.expectToAllocate((long) BYTES_PER_ITEM * call.string(2).length());
        this.pattern = new LuaPattern(call.string(2), mayAnchor);
        this.captureStarts = new int[pattern.captureCount];
        this.captureEnds = new int[pattern.captureCount];
    }

    /** Looks for the first match at or after an offset. */
    boolean find(NativeCall caller, int from) {
        call = caller;
        for (start = from; start <= text.length; start++) {
            end = match(0, start, 0);
            if (end != NO_MATCH || pattern.anchored) {
                return end != NO_MATCH;
            }
        }
        return false;
    }

    boolean isAnchored() {
        return pattern.anchored;
    }

    int start() {
        return start;
    }

    int end() {
        return end;
    }

    /** Returns where to search on: past the match, and past one more byte if that was empty. */
    int resumeAt() {
        return end == start ? end + 1 : end;
    }

    LuaString whole() {
        return subject.sub(start, end);
    }

    boolean hasCaptures() {
        return pattern.captureCount > 0;
    }

    /** Returns a capture, counted from 0. A pattern without any captures the whole match. */
    LuaValue capture(int index) {
        if (index >= Math.max(pattern.captureCount, 1)) {
            throw call.error("invalid capture index");
        }
        if (!hasCaptures()) {
            return whole();
        }
        if (pattern.openCaptures.contains(index)) {
            throw call.error("unfinished capture");
        }
        return captureEnds[index] == IS_POSITION
                ? new LuaNumber(captureStarts[index] + 1)
                : subject.sub(captureStarts[index], captureEnds[index]);
    }

    LuaValue[] captures() {
        LuaValue[] captures = new LuaValue[Math.max(pattern.captureCount, 1)];
        Arrays.setAll(captures, this::capture);
        return captures;
    }

    /** Returns where the items from one on end, if they match at an offset. Only a choice takes a level of depth. */
    private int match(int firstItem, int offset, int depth) {
        if (depth > MAX_DEPTH) {
            throw call.error("pattern too complex");
        }
        lua.spend(pattern.items.size() - firstItem + Long.BYTES);
        int at = offset;
        for (int i = firstItem; i < pattern.items.size() && at != NO_MATCH; i++) {
            LuaPattern.Item item = pattern.items.get(i);
            switch (item.kind()) {
                case MANY, OPTIONAL -> {
                    return longestFirst(item, i + 1, at, depth + 1);
                }
                case FEW -> {
                    return shortestFirst(item, i + 1, at, depth + 1);
                }
                default -> at = step(item, at);
            }
        }
        return at;
    }

    private int longestFirst(LuaPattern.Item item, int nextItem, int from, int depth) {
        int limit = item.kind() == LuaPattern.Kind.OPTIONAL ? from + 1 : text.length;
        int at = from;
        while (at < limit && holds(item, at)) {
            at++;
        }
        lua.spend(at - from);
        int matched = NO_MATCH;
        for (; at >= from && matched == NO_MATCH; at--) {
            matched = match(nextItem, at, depth);
        }
        return matched;
    }

    private int shortestFirst(LuaPattern.Item item, int nextItem, int from, int depth) {
        for (int at = from; ; at++) {
            int matched = match(nextItem, at, depth);
            if (matched != NO_MATCH || !holds(item, at)) {
                return matched;
            }
        }
    }

    private boolean holds(LuaPattern.Item item, int at) {
        return at < text.length && item.set().contains(text[at] & 0xff);
    }

    private int step(LuaPattern.Item item, int at) {
        return switch (item.kind()) {
            case ONE -> holds(item, at) ? at + 1 : NO_MATCH;
            case END -> at == text.length ? at : NO_MATCH;
            case OPEN, POSITION -> {
                captureStarts[item.number()] = at;
                captureEnds[item.number()] = IS_POSITION;
                yield at;
            }
            case CLOSE -> {
                captureEnds[item.number()] = at;
                yield at;
            }
            case BACK_REFERENCE -> repetition(item.number(), at);
            case BALANCED -> balanced((byte) (item.number() >> Byte.SIZE), (byte) item.number(), at);
            case FRONTIER ->
                !item.set().contains(byteOrZero(at - 1)) && item.set().contains(byteOrZero(at)) ? at : NO_MATCH;
            default -> throw call.error(pattern.fault);
        };
    }

    private int byteOrZero(int at) {
        return at >= 0 && at < text.length ? text[at] & 0xff : 0;
    }

    private int repetition(int capture, int at) {
        int length = captureEnds[capture] - captureStarts[capture];
        lua.spend(Math.max(length, 0));
        boolean repeats = length >= 0
                && length <= text.length - at
                && Arrays.equals(text, captureStarts[capture], captureEnds[capture], text, at, at + length);
        return repeats ? at + length : NO_MATCH;
    }

    private int balanced(byte opening, byte closing, int from) {
        if (from == text.length || text[from] != opening) {
            return NO_MATCH;
        }
        int open = 1;
        int at = from + 1;
        for (; at < text.length && open > 0; at++) {
            open += text[at] == closing ? -1 : text[at] == opening ? 1 : 0;
        }
        lua.spend(at - from);
        return open == 0 ? at : NO_MATCH;
    }
}
