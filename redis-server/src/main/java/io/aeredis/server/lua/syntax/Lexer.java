package io.aeredis.server.lua.syntax;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.value.NumberText;
import java.util.HashMap;
import java.util.Map;

/** Cuts source, which has one char for each byte, into tokens. It stands on one of them. */
final class Lexer {
    private static final int END = -1;
    private static final int LONGEST_SYMBOL = 3;

    private final String source;
    private final String chunk;

    /** Equal strings of one chunk are one object, which tables compare fastest. */
    private final Map<String, LuaString> strings = new HashMap<>();

    private int position;
    private int start;
    private int line = 1;
    private int previousLine = 1;
    private Token token;
    private LuaValue value;

    Lexer(String source, String chunk) {
        this.source = source;
        this.chunk = chunk;
        advance();
    }

    Token token() {
        return token;
    }

    /** Returns the value of a number or string, or the text of a name. */
    LuaValue value() {
        return value;
    }

    int line() {
        return line;
    }

    /** Returns the line on which the token before this one ends. */
    int previousLine() {
        return previousLine;
    }

    void advance() {
        previousLine = line;
        skipBlanks();
        start = position;
        token = scan();
    }

    /** Tells whether a single equals sign follows this token. */
    boolean isBeforeAssignment() {
        int savedPosition = position;
        int savedLine = line;
        skipBlanks();
        boolean follows = peek(0) == '=' && peek(1) != '=';
        position = savedPosition;
        line = savedLine;
        return follows;
    }

    boolean accept(Token expected) {
        boolean found = token == expected;
        if (found) {
            advance();
        }
        return found;
    }

    void expect(Token expected) {
        if (!accept(expected)) {
            throw error("'" + expected.spelling + "' expected");
        }
    }

    void expectClosing(Token closing, Token opening, int openingLine) {
        if (token != closing && openingLine != line) {
            throw error("'" + closing.spelling + "' expected (to close '" + opening.spelling + "' at line "
                    + openingLine + ")");
        }
        expect(closing);
    }

    LuaString expectName() {
        LuaValue name = value;
        expect(Token.NAME);
        return (LuaString) name;
    }

    LuaError error(String message) {
        String near = start == source.length() ? Token.END_OF_SOURCE.spelling : source.substring(start, position);
        if (near.length() == 1 && Character.isISOControl(near.charAt(0))) {
            near = "char(" + (int) near.charAt(0) + ")";
        }
        return errorHere(message + " near '" + near + "'");
    }

    LuaError errorHere(String message) {
        return LuaError.of(chunk + ":" + line + ": " + message);
    }

    private LuaError unfinished(String what) {
        if (position == source.length()) {
            start = position;
        }
        return error("unfinished " + what);
    }

    private int peek(int ahead) {
        return position + ahead < source.length() ? source.charAt(position + ahead) : END;
    }

    private static boolean isDigit(int c) {
        return c >= '0' && c <= '9';
    }

    private static boolean isNamePart(int c) {
        return isDigit(c) || c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    }

    private static boolean isLineEnd(int c) {
        return c == '\n' || c == '\r';
    }

    private boolean skipLineEnd() {
        if (!isLineEnd(peek(0))) {
            return false;
        }
        position += isLineEnd(peek(1)) && peek(1) != peek(0) ? 2 : 1;
        line++;
        return true;
    }

    private void skipBlanks() {
        while (true) {
            if (source.startsWith("--", position)) {
                skipComment();
            } else if (!NumberText.isSpace(peek(0))) {
                return;
            } else if (!skipLineEnd()) {
                position++;
            }
        }
    }

    private void skipComment() {
        position += 2;
        if (opensLongBracket()) {
            readLongBracket("long comment");
            return;
        }
        while (peek(0) != END && !isLineEnd(peek(0))) {
            position++;
        }
    }

    private Token scan() {
        int first = peek(0);
        if (first == END) {
            return Token.END_OF_SOURCE;
        }
        if (isDigit(first) || (first == '.' && isDigit(peek(1)))) {
            return readNumber();
        }
        if (isNamePart(first)) {
            skipNameParts();
            String name = source.substring(start, position);
            value = strings.computeIfAbsent(name, LuaString::of);
            return Token.spelled(name, Token.NAME);
        }
        if (first == '"' || first == '\'' || opensLongBracket()) {
            value = strings.computeIfAbsent(
                    first == '[' ? readLongBracket("long string") : readQuoted(), LuaString::of);
            return Token.STRING;
        }
        return readSymbol();
    }

    private Token readSymbol() {
        if (source.startsWith("[=", position)) {
            position += 1 + equalsSignsAhead();
            throw error("invalid long string delimiter");
        }
        Token symbol = Token.UNKNOWN;
        for (int length = LONGEST_SYMBOL; length > 0 && symbol == Token.UNKNOWN; length--) {
            position = Math.min(start + length, source.length());
            symbol = Token.spelled(source.substring(start, position), Token.UNKNOWN);
        }
        return symbol;
    }

    private void skipNameParts() {
        while (isNamePart(peek(0))) {
            position++;
        }
    }

    private Token readNumber() {
        while (isDigit(peek(0)) || peek(0) == '.') {
            position++;
        }
        if ((peek(0) == 'e' || peek(0) == 'E') && (peek(1) == '+' || peek(1) == '-')) {
            position += 2;
        }
        skipNameParts();
        value = NumberText.parse(Slice.of(source.substring(start, position)));
        if (value == null) {
            throw error("malformed number");
        }
        return Token.NUMBER;
    }

    private int equalsSignsAhead() {
        int count = 0;
        while (peek(1 + count) == '=') {
            count++;
        }
        return count;
    }

    private boolean opensLongBracket() {
        return peek(0) == '[' && peek(1 + equalsSignsAhead()) == '[';
    }

    private String readLongBracket(String what) {
        String closing = "]" + "=".repeat(equalsSignsAhead()) + "]";
        position += closing.length();
        skipLineEnd();
        StringBuilder text = new StringBuilder();
        while (!source.startsWith(closing, position)) {
            if (peek(0) == END) {
                throw unfinished(what);
            }
            text.append(skipLineEnd() ? '\n' : source.charAt(position++));
        }
        position += closing.length();
        return text.toString();
    }

    private String readQuoted() {
        char quote = source.charAt(position++);
        StringBuilder text = new StringBuilder();
        while (peek(0) != quote) {
            if (peek(0) == END || isLineEnd(peek(0))) {
                throw unfinished("string");
            }
            char next = source.charAt(position++);
            text.append(next == '\\' && peek(0) != END ? readEscape() : next);
        }
        position++;
        return text.toString();
    }

    private char readEscape() {
        if (skipLineEnd()) {
            return '\n';
        }
        if (!isDigit(peek(0))) {
            char letter = source.charAt(position++);
            int known = "abfnrtv".indexOf(letter);
            return known < 0 ? letter : "\007\b\f\n\r\t\013".charAt(known);
        }
        int code = 0;
        for (int digits = 0; digits < 3 && isDigit(peek(0)); digits++) {
            code = 10 * code + source.charAt(position++) - '0';
        }
        if (code > 0xff) {
            throw error("escape sequence too large");
        }
        return (char) code;
    }
}
