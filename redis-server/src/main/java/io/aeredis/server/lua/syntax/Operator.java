package io.aeredis.server.lua.syntax;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;

/** The binary operators, with how tightly each binds to its left and to its right. */
public enum Operator {
    OR(Token.OR, 1, 1),
    AND(Token.AND, 2, 2),
    EQUAL(Token.EQUAL, 3, 3),
    NOT_EQUAL(Token.NOT_EQUAL, 3, 3),
    LESS(Token.LESS, 3, 3),
    AT_MOST(Token.AT_MOST, 3, 3),
    GREATER(Token.GREATER, 3, 3),
    AT_LEAST(Token.AT_LEAST, 3, 3),
    CONCAT(Token.CONCAT, 5, 4),
    ADD(Token.PLUS, 6, 6),
    SUBTRACT(Token.MINUS, 6, 6),
    MULTIPLY(Token.STAR, 7, 7),
    DIVIDE(Token.SLASH, 7, 7),
    MODULO(Token.PERCENT, 7, 7),
    POWER(Token.CARET, 10, 9);

    static final int UNARY_PRIORITY = 8;

    private static final Map<Token, Operator> BY_TOKEN = Arrays.stream(values())
            .collect(Collectors.toUnmodifiableMap(operator -> operator.token, operator -> operator));

    final int left;
    final int right;
    private final Token token;

    Operator(Token token, int left, int right) {
        this.token = token;
        this.left = left;
        this.right = right;
    }

    /** Returns null if the token is no binary operator. */
    static Operator of(Token token) {
        return BY_TOKEN.get(token);
    }

    public boolean isLogical() {
        return this == AND || this == OR;
    }

    public boolean isComparison() {
        return left == EQUAL.left;
    }
}
