package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.NativeCall;
import io.aeredis.server.lua.vm.NativeFunction;
import java.util.Arrays;
import java.util.function.Consumer;

/** The functions of {@code string} that take a pattern. */
final class PatternFunctions {
    private static final String SPECIALS = "^$*+?.([%-";

    private PatternFunctions() {}

    /** Acts as {@code find}, which gives positions, or as {@code match}. */
    static void search(NativeCall call, boolean givesPositions) {
        LuaString subject = call.string(1);
        byte[] pattern = call.string(2).bytes();
        int from = StringLibrary.startOffset(call.integer(3, 1), subject.length());
        if (givesPositions && (LuaValue.isTrue(call.get(4)) || isPlain(pattern))) {
            findPlain(call, subject.bytes(), pattern, from);
            return;
        }
        PatternMatcher matcher = new PatternMatcher(call, true);
        if (!matcher.find(call, from)) {
            call.returnsNil();
            return;
        }
        if (givesPositions) {
            call.returns(matcher.start() + 1).returns(matcher.end());
        }
        if (!givesPositions || matcher.hasCaptures()) {
            call.returnsAll(Arrays.asList(matcher.captures()));
        }
    }

    static void matchAll(NativeCall creation) {
        PatternMatcher matcher = new PatternMatcher(creation, false);
        int[] from = {0};
        Consumer<NativeCall> iterator = call -> {
            if (matcher.find(call, from[0])) {
                from[0] = matcher.resumeAt();
                call.returnsAll(Arrays.asList(matcher.captures()));
            }
        };
        creation.returns(new NativeFunction(iterator, creation.get(1)));
    }

    static void substitute(NativeCall call) {
        PatternMatcher matcher = new PatternMatcher(call, true);
        byte[] subject = call.string(1).bytes();
        int limit = call.integer(4, Integer.MAX_VALUE);
        LuaString template = LuaValue.asString(call.get(3));
        call.check(
                template != null || call.get(3) instanceof LuaTable || call.get(3) instanceof LuaFunction,
                3,
                "string/function/table expected");
        Buffer out = new Buffer(call.lua());
        int copied = 0;
        int count = 0;
        for (int from = 0;
                count < (matcher.isAnchored() ? Math.min(limit, 1) : limit) && matcher.find(call, from);
                from = matcher.resumeAt()) {
            count++;
            out.add(subject, copied, matcher.start());
            copied = matcher.end();
            if (template != null) {
                expand(template.bytes(), matcher, out);
            } else {
                out.add(lookUp(call, matcher));
            }
        }
        call.returns(out.add(subject, copied, subject.length).finish()).returns(count);
    }

    private static void expand(byte[] template, PatternMatcher matcher, Buffer out) {
        int at = 0;
        while (at < template.length) {
            byte next = template[at++];
            if (next != '%') {
                out.add(next);
                continue;
            }
            int escaped = at < template.length ? template[at++] : 0;
            if (escaped < '0' || escaped > '9') {
                out.add(escaped);
            } else {
                out.add(escaped == '0' ? matcher.whole() : LuaValue.asString(matcher.capture(escaped - '1')));
            }
        }
    }

    private static LuaString lookUp(NativeCall call, PatternMatcher matcher) {
        LuaValue source = call.get(3);
        LuaValue found = source instanceof LuaTable
                ? call.index(source, matcher.capture(0))
                : call.call(source, matcher.captures());
        LuaString replacement = LuaValue.isTrue(found) ? LuaValue.asString(found) : matcher.whole();
        if (replacement == null) {
            throw call.error("invalid replacement value (a " + found.typeName() + ")");
        }
        return replacement;
    }

    private static boolean isPlain(byte[] pattern) {
        for (int i = 0; i < pattern.length && pattern[i] != 0; i++) {
            if (SPECIALS.indexOf(pattern[i]) >= 0) {
                return false;
            }
        }
        return true;
    }

    private static void findPlain(NativeCall call, byte[] text, byte[] sought, int from) {
        for (int at = from; at <= text.length - sought.length; at++) {
            boolean promising = sought.length == 0 || text[at] == sought[0];
            call.lua().spend(promising ? sought.length : 1);
            if (promising && Arrays.equals(text, at, at + sought.length, sought, 0, sought.length)) {
                call.returns(at + 1).returns(at + sought.length);
                return;
            }
        }
        call.returnsNil();
    }
}
