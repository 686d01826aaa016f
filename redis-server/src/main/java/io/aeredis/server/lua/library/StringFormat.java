package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.NumberText;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.Locale;

/** {@code string.format}, with C's flags, widths and precisions. */
final class StringFormat {
    private static final String FLAGS = "-+ #0";
    private static final int ABSENT = -1;
    private static final int DEFAULT_PRECISION = 6;

    /** Lua hands shorter strings to C, which ends them at a zero byte. */
    private static final int WHOLE_STRING_LENGTH = 100;

    private final NativeCall call;
    private final byte[] format;
    private final Buffer out;
    private int at;
    private int argument = 1;
    private int flags;
    private int width;
    private int precision;

    private StringFormat(NativeCall call) {
        this.call = call;
        this.format = call.string(1).bytes();
        this.out = new Buffer(call.lua());
    }

    static void format(NativeCall call) {
        call.returns(new StringFormat(call).run());
    }

    private LuaString run() {
        while (at < format.length) {
            byte next = format[at++];
            if (next != '%') {
                out.add(next);
            } else if (peek() == '%') {
                out.add(format[at++]);
            } else {
                call.check(++argument <= call.count(), argument, "no value");
                readModifiers();
                convert((char) peek());
                at++;
            }
        }
        return out.finish();
    }

    private int peek() {
        return at < format.length ? format[at] & 0xff : 0;
    }

    private boolean has(char flag) {
        return (flags & (1 << FLAGS.indexOf(flag))) != 0;
    }

    private void readModifiers() {
        flags = 0;
        int start = at;
        for (; FLAGS.indexOf(peek()) >= 0; at++) {
            flags |= 1 << FLAGS.indexOf(peek());
        }
        if (at - start > FLAGS.length()) {
            throw call.error("invalid format (repeated flags)");
        }
        width = readNumber();
        precision = ABSENT;
        if (peek() == '.') {
            at++;
            precision = readNumber();
        }
    }

    private int readNumber() {
        int number = 0;
        for (int digits = 1; peek() >= '0' && peek() <= '9'; digits++) {
            if (digits > 2) {
                throw call.error("invalid format (width or precision too long)");
            }
            number = 10 * number + format[at++] - '0';
        }
        return number;
    }

    private void convert(char conversion) {
        switch (conversion) {
            case 'd', 'i' -> {
                long value = LuaNumber.truncate(call.number(argument));
                integer(sign(value < 0), Long.toUnsignedString(value < 0 ? -value : value));
            }
            case 'u' -> integer("", Long.toUnsignedString(unsigned()));
            case 'o' -> integer("", (has('#') && unsigned() != 0 ? "0" : "") + Long.toOctalString(unsigned()));
            case 'x' -> integer(has('#') && unsigned() != 0 ? "0x" : "", Long.toHexString(unsigned()));
            case 'X' ->
                integer(
                        has('#') && unsigned() != 0 ? "0X" : "",
                        Long.toHexString(unsigned()).toUpperCase(Locale.ROOT));
            case 'c' -> pad("", beforeZero(String.valueOf((char) (call.integer(argument) & 0xff))), false);
            case 'e', 'E', 'f', 'g', 'G' -> decimal(conversion);
            case 's' -> string(call.string(argument));
            case 'q' -> quoted(call.string(argument));
            default -> throw call.error("invalid option '%" + beforeZero(String.valueOf(conversion)) + "' to 'format'");
        }
    }

    private long unsigned() {
        double value = call.number(argument);
        return value >= 0x1p63 ? LuaNumber.truncate(value - 0x1p63) ^ Long.MIN_VALUE : LuaNumber.truncate(value);
    }

    private String sign(boolean negative) {
        if (negative) {
            return "-";
        }
        return has('+') ? "+" : has(' ') ? " " : "";
    }

    private void integer(String prefix, String digits) {
        String shown = precision == 0 && digits.equals("0") ? "" : digits;
        pad(
                prefix,
                precision > shown.length() ? "0".repeat(precision - shown.length()) + shown : shown,
                precision == ABSENT);
    }

    private void decimal(char conversion) {
        double value = call.number(argument);
        int digits = precision == ABSENT ? DEFAULT_PRECISION : precision;
        String text = switch (conversion) {
            case 'f' -> NumberText.fixed(Math.abs(value), digits);
            case 'e', 'E' -> NumberText.scientific(Math.abs(value), digits);
            default -> NumberText.general(Math.abs(value), digits, has('#'));
        };
        if (has('#') && Double.isFinite(value) && !text.contains(".")) {
            text = text.replaceFirst("^\\d+", "$0.");
        }
        pad(
                sign(NumberText.isNegative(value)),
                conversion < 'a' ? text.toUpperCase(Locale.ROOT) : text,
                Double.isFinite(value));
    }

    private void string(LuaString value) {
        if (precision == ABSENT && value.length() >= WHOLE_STRING_LENGTH) {
            out.add(value);
        } else {
            pad(
                    "",
                    beforeZero(value.sub(0, precision == ABSENT ? value.length() : Math.min(precision, value.length()))
                            .toString()),
                    false);
        }
    }

    private static String beforeZero(String text) {
        return text.indexOf(0) < 0 ? text : text.substring(0, text.indexOf(0));
    }

    private void pad(String prefix, String body, boolean allowsZeros) {
        int missing = Math.max(width - prefix.length() - body.length(), 0);
        if (missing == 0 || has('-')) {
            out.add(prefix).add(body).add(" ".repeat(missing));
        } else if (allowsZeros && has('0')) {
            out.add(prefix).add("0".repeat(missing)).add(body);
        } else {
            out.add(" ".repeat(missing)).add(prefix).add(body);
        }
    }

    private void quoted(LuaString value) {
        out.add('"');
        for (byte next : value.bytes()) {
            switch (next) {
                case '"', '\\', '\n' -> out.add('\\').add(next);
                case '\r' -> out.add("\\r");
                case 0 -> out.add("\\000");
                default -> out.add(next);
            }
        }
        out.add('"');
    }
}
