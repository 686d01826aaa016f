package io.aeredis.server.lua.library;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaUserdata;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.value.NumberText;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.HexFormat;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads one JSON text. Errors name tokens as Lua CJSON does. */
final class JsonDecoder {
    private static final int END = 0;
    private static final int BYTES_PER_BYTE = 8;
    private static final int UNICODE_ESCAPE_LENGTH = 6;
    private static final int MAX_EXACT_DIGITS = 15;
    private static final Pattern STRICT_NUMBER_START = Pattern.compile("-?(0(?![\\dxX])|[1-9.]).*");
    private static final Pattern C_NUMBER =
            Pattern.compile("(?i)[-+]?(0x\\p{XDigit}+|(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?|inf(inity)?|nan)");

    private final NativeCall call;
    private final JsonLibrary settings;
    private final LuaString source;
    private final byte[] text;
    private int at;

    /** What the reader is looking for, should it find a fault. */
    private String expected = "value";

    JsonDecoder(NativeCall call, JsonLibrary settings, LuaString source) {
        this.call = call;
        this.settings = settings;
        this.source = source;
        this.text = source.bytes();
    }

    LuaValue decode() {
        if (text.length >= 2 && (text[0] == 0 || text[1] == 0)) {
            throw call.error("JSON parser does not support UTF-16 or UTF-32");
        }
        call.lua().expectToAllocate((long) BYTES_PER_BYTE * text.length);
        LuaValue value = readValue(1);
        expect(END, "the end");
        return value;
    }

    private int peek() {
        return at < text.length ? text[at] & 0xff : END;
    }

    private int skipBlanks() {
        while (peek() == ' ' || peek() == '\n' || peek() == '\t' || peek() == '\r') {
            at++;
        }
        return peek();
    }

    private boolean accept(int symbol) {
        boolean found = skipBlanks() == symbol;
        at += found ? 1 : 0;
        return found;
    }

    private void expect(int symbol, String description) {
        if (!accept(symbol)) {
            throw unexpected(description);
        }
    }

    private LuaValue readValue(int depth) {
        call.lua().step();
        expected = "value";
        int first = skipBlanks();
        if (first != '{' && first != '[') {
            return readScalar();
        }
        at++;
        if (depth > Math.min(settings.decodeDepth.value, JsonLibrary.DEEPEST)) {
            throw call.error("Found too many nested data structures (" + depth + ") at character " + at);
        }
        return first == '{' ? readObject(depth) : readArray(depth);
    }

    private LuaTable readObject(int depth) {
        LuaTable object = new LuaTable();
        if (!accept('}')) {
            do {
                expected = "object key string";
                if (skipBlanks() != '"') {
                    throw unexpected(expected);
                }
                LuaString key = readString();
                expect(':', "colon");
                object.put(key, readValue(depth + 1));
            } while (accept(','));
            expect('}', "comma or object end");
        }
        return object;
    }

    private LuaTable readArray(int depth) {
        LuaTable array = new LuaTable();
        if (!accept(']')) {
            do {
                array.add(readValue(depth + 1));
            } while (accept(','));
            expect(']', "comma or array end");
        }
        return array;
    }

    private LuaValue readScalar() {
        int first = peek();
        if (first == '"') {
            return readString();
        }
        if (symbolName(first) != null) {
            throw unexpected(expected);
        }
        if (acceptWord("true") || acceptWord("false")) {
            return LuaBoolean.of(first == 't');
        }
        return acceptWord("null") ? LuaUserdata.NULL : readNumber();
    }

    private boolean acceptWord(String word) {
        for (int i = 0; i < word.length(); i++) {
            if (at + i == text.length || text[at + i] != word.charAt(i)) {
                return false;
            }
        }
        at += word.length();
        return true;
    }

    private LuaNumber readNumber() {
        int end = at;
        boolean plain = true;
        for (; end < text.length && (Character.isLetterOrDigit(text[end]) || "+-.".indexOf(text[end]) >= 0); end++) {
            plain &= text[end] <= '9';
        }
        Slice word = new Slice().wrap(text, at, end - at);
        boolean lenient = settings.decodesInvalidNumbers.isOn();
        LuaNumber number =
                lenient && plain && word.length() <= MAX_EXACT_DIGITS && peek() != '.' ? NumberText.parse(word) : null;
        if (number == null) {
            return readUnusualNumber(word.toString(), lenient);
        }
        at = end;
        return number;
    }

    private LuaNumber readUnusualNumber(String word, boolean lenient) {
        Matcher number = C_NUMBER.matcher(word);
        if (!number.lookingAt()
                || word.startsWith(".")
                || !(lenient || STRICT_NUMBER_START.matcher(word).matches())) {
            throw fault(word.matches(lenient ? "[-+\\d].*" : "[-\\d].*") ? "invalid number" : "invalid token");
        }
        at += number.end();
        return NumberText.parse(Slice.of(number.group()));
    }

    private LuaString readString() {
        int copied = ++at;
        Buffer unescaped = null;
        while (peek() != '"') {
            if (peek() == END) {
                throw fault("unexpected end of string");
            }
            if (peek() != '\\') {
                at++;
                continue;
            }
            unescaped = unescaped == null ? new Buffer(call.lua()) : unescaped;
            readEscape(unescaped.add(text, copied, at));
            copied = at;
        }
        int end = at++;
        return unescaped == null
                ? source.sub(copied, end)
                : unescaped.add(text, copied, end).finish();
    }

    private void readEscape(Buffer out) {
        int letter = at + 1 < text.length ? text[at + 1] : END;
        if (letter != 'u') {
            if (JsonEncoder.unescape(letter) < 0) {
                throw fault("invalid escape code");
            }
            out.add(JsonEncoder.unescape(letter));
            at += 2;
            return;
        }
        char unit = codeUnitAt(at);
        String units = Character.isHighSurrogate(unit)
                ? String.valueOf(new char[] {unit, codeUnitAt(at + UNICODE_ESCAPE_LENGTH)})
                : String.valueOf(unit);
        if (Character.isSurrogate(unit) && Character.isBmpCodePoint(units.codePointAt(0))) {
            throw fault("invalid unicode escape code");
        }
        out.add(new LuaString(units.getBytes(UTF_8)));
        at += UNICODE_ESCAPE_LENGTH * units.length();
    }

    private char codeUnitAt(int offset) {
        String escape = source.sub(Math.min(offset, text.length), Math.min(offset + UNICODE_ESCAPE_LENGTH, text.length))
                .toString();
        if (escape.length() < UNICODE_ESCAPE_LENGTH
                || !escape.startsWith("\\u")
                || !escape.chars().skip(2).allMatch(HexFormat::isHexDigit)) {
            throw fault("invalid unicode escape code");
        }
        return (char) HexFormat.fromHexDigits(escape, 2, UNICODE_ESCAPE_LENGTH);
    }

    private static String symbolName(int symbol) {
        return switch (symbol) {
            case '{' -> "T_OBJ_BEGIN";
            case '}' -> "T_OBJ_END";
            case '[' -> "T_ARR_BEGIN";
            case ']' -> "T_ARR_END";
            case ':' -> "T_COLON";
            case ',' -> "T_COMMA";
            case END -> "T_END";
            default -> null;
        };
    }

    private LuaError unexpected(String description) {
        expected = description;
        int start = at;
        String found = symbolName(peek());
        if (found == null) {
            LuaValue scalar = readScalar();
            found = scalar == LuaUserdata.NULL
                    ? "T_NULL"
                    : "T_" + scalar.typeName().toUpperCase(Locale.ROOT);
        }
        at = start;
        return fault(found);
    }

    private LuaError fault(String found) {
        return call.error("Expected " + expected + " but found " + found + " at character " + (at + 1));
    }
}
