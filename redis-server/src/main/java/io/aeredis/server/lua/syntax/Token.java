package io.aeredis.server.lua.syntax;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** The kinds of tokens, each with its spelling in source or in an error. */
enum Token {
    AND("and"),
    BREAK("break"),
    DO("do"),
    ELSE("else"),
    ELSEIF("elseif"),
    END("end"),
    FALSE("false"),
    FOR("for"),
    FUNCTION("function"),
    IF("if"),
    IN("in"),
    LOCAL("local"),
    NIL("nil"),
    NOT("not"),
    OR("or"),
    REPEAT("repeat"),
    RETURN("return"),
    THEN("then"),
    TRUE("true"),
    UNTIL("until"),
    WHILE("while"),
    DOTS("..."),
    CONCAT(".."),
    EQUAL("=="),
    NOT_EQUAL("~="),
    AT_MOST("<="),
    AT_LEAST(">="),
    LESS("<"),
    GREATER(">"),
    PLUS("+"),
    MINUS("-"),
    STAR("*"),
    SLASH("/"),
    PERCENT("%"),
    CARET("^"),
    HASH("#"),
    ASSIGN("="),
    OPEN_PAREN("("),
    CLOSE_PAREN(")"),
    OPEN_BRACE("{"),
    CLOSE_BRACE("}"),
    OPEN_BRACKET("["),
    CLOSE_BRACKET("]"),
    SEMICOLON(";"),
    COLON(":"),
    COMMA(","),
    DOT("."),
    NAME("<name>"),
    NUMBER("<number>"),
    STRING("<string>"),
    END_OF_SOURCE("<eof>"),
    UNKNOWN("<unknown>");

    private static final Map<String, Token> BY_SPELLING =
            Arrays.stream(values()).collect(Collectors.toUnmodifiableMap(token -> token.spelling, token -> token));

    final String spelling;

    Token(String spelling) {
        this.spelling = spelling;
    }

    static Token spelled(String text, Token otherwise) {
        return BY_SPELLING.getOrDefault(text, otherwise);
    }
}
