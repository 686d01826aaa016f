package io.aeredis.server.lua.syntax;

import io.aeredis.server.lua.syntax.Expression.Binary;
import io.aeredis.server.lua.syntax.Expression.Call;
import io.aeredis.server.lua.syntax.Expression.Constant;
import io.aeredis.server.lua.syntax.Expression.Field;
import io.aeredis.server.lua.syntax.Expression.Index;
import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaValue;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Reads expressions, by precedence climbing. */
final class ExpressionParser {
    private final Lexer lexer;
    private final Scopes scopes;
    private final Supplier<List<Statement>> statements;

    ExpressionParser(Lexer lexer, Scopes scopes, Supplier<List<Statement>> statements) {
        this.lexer = lexer;
        this.scopes = scopes;
        this.statements = statements;
    }

    Expression one() {
        return tighterThan(0);
    }

    List<Expression> list() {
        List<Expression> list = new ArrayList<>();
        do {
            list.add(one());
        } while (lexer.accept(Token.COMMA));
        return list;
    }

    /** Reads a name or parentheses, and all the indexing and calling that follows. */
    Expression chain() {
        Expression chain = head();
        while (true) {
            switch (lexer.token()) {
                case DOT -> chain = field(chain);
                case OPEN_BRACKET -> chain = new Index(chain, bracketed(), lexer.previousLine());
                case COLON -> {
                    lexer.advance();
                    chain = call(chain, lexer.expectName());
                }
                case OPEN_PAREN, OPEN_BRACE, STRING -> chain = call(chain, null);
                default -> {
                    return chain;
                }
            }
        }
    }

    /** Reads a dot or colon, and the name after it. */
    Expression field(Expression table) {
        lexer.advance();
        return new Index(table, new Constant(lexer.expectName()), lexer.previousLine());
    }

    /** Reads a function from its parameters on. */
    Expression function(boolean isMethod, int line) {
        return scopes.inFunction(() -> {
            List<Variable> parameters = scopes.declare(parameterNames(isMethod));
            Scopes.OpenFunction open = scopes.function();
            Optional<Variable> arg =
                    open.takesVarargs ? Optional.of(scopes.declare(LuaString.of("arg"))) : Optional.empty();
            List<Statement> body = statements.get();
            lexer.expectClosing(Token.END, Token.FUNCTION, line);
            if (open.usesVarargs) {
                body.add(0, new Statement.Declaration(arg.stream().toList(), List.of()));
            }
            return new Expression.Lambda(
                    parameters, open.takesVarargs, arg.filter(table -> table.used && !open.usesVarargs), body);
        });
    }

    private List<LuaString> parameterNames(boolean isMethod) {
        List<LuaString> names = new ArrayList<>(isMethod ? List.of(LuaString.of("self")) : List.of());
        lexer.expect(Token.OPEN_PAREN);
        boolean more = lexer.token() != Token.CLOSE_PAREN;
        while (more) {
            if (lexer.accept(Token.DOTS)) {
                scopes.function().takesVarargs = true;
                break;
            }
            if (lexer.token() != Token.NAME) {
                throw lexer.error("<name> or '...' expected");
            }
            names.add(lexer.expectName());
            more = lexer.accept(Token.COMMA);
        }
        lexer.expect(Token.CLOSE_PAREN);
        return names;
    }

    private Expression tighterThan(int priority) {
        return scopes.nested(() -> {
            Expression left = operand();
            Operator operator;
            while ((operator = Operator.of(lexer.token())) != null && operator.left > priority) {
                lexer.advance();
                left = new Binary(operator, left, tighterThan(operator.right), lexer.previousLine());
            }
            return left;
        });
    }

    private Expression operand() {
        return switch (lexer.token()) {
            case NOT -> new Expression.Not(afterUnary());
            case HASH -> new Expression.Length(afterUnary(), lexer.previousLine());
            case MINUS -> negated(afterUnary());
            case NUMBER, STRING -> constant(lexer.value());
            case NIL -> constant(null);
            case TRUE -> constant(LuaBoolean.TRUE);
            case FALSE -> constant(LuaBoolean.FALSE);
            case DOTS -> varargs();
            case OPEN_BRACE -> constructor();
            case FUNCTION -> {
                lexer.advance();
                yield function(false, lexer.line());
            }
            default -> chain();
        };
    }

    private Expression afterUnary() {
        lexer.advance();
        return tighterThan(Operator.UNARY_PRIORITY);
    }

    private Expression negated(Expression operand) {
        return operand instanceof Constant constant && constant.value() instanceof LuaNumber number
                ? new Constant(new LuaNumber(-number.value()))
                : new Expression.Negation(operand, lexer.previousLine());
    }

    private Expression constant(LuaValue value) {
        lexer.advance();
        return new Constant(value);
    }

    private Expression varargs() {
        if (!scopes.function().takesVarargs) {
            throw lexer.error("cannot use '...' outside a vararg function");
        }
        scopes.function().usesVarargs = true;
        lexer.advance();
        return new Expression.Varargs();
    }

    private Expression head() {
        if (lexer.token() == Token.NAME) {
            return scopes.resolve(lexer.expectName());
        }
        int line = lexer.line();
        if (!lexer.accept(Token.OPEN_PAREN)) {
            throw lexer.error("unexpected symbol");
        }
        Expression inner = one();
        lexer.expectClosing(Token.CLOSE_PAREN, Token.OPEN_PAREN, line);
        return inner instanceof Binary ? inner : new Expression.Parenthesized(inner);
    }

    private Expression bracketed() {
        lexer.advance();
        Expression key = one();
        lexer.expect(Token.CLOSE_BRACKET);
        return key;
    }

    private Expression call(Expression callee, LuaString method) {
        int line = lexer.line();
        List<Expression> arguments = switch (lexer.token()) {
            case STRING -> List.of(constant(lexer.value()));
            case OPEN_BRACE -> List.of(constructor());
            case OPEN_PAREN -> argumentsInParentheses(line);
            default -> throw lexer.error("function arguments expected");
        };
        return new Call(callee, method, arguments, line);
    }

    private List<Expression> argumentsInParentheses(int line) {
        if (line != lexer.previousLine()) {
            throw lexer.error("ambiguous syntax (function call x new statement)");
        }
        lexer.advance();
        List<Expression> arguments = lexer.token() == Token.CLOSE_PAREN ? List.of() : list();
        lexer.expectClosing(Token.CLOSE_PAREN, Token.OPEN_PAREN, line);
        return arguments;
    }

    private Expression constructor() {
        int line = lexer.line();
        lexer.advance();
        List<Field> fields = new ArrayList<>();
        boolean more = true;
        while (more && lexer.token() != Token.CLOSE_BRACE) {
            Expression key = null;
            if (lexer.token() == Token.OPEN_BRACKET || (lexer.token() == Token.NAME && lexer.isBeforeAssignment())) {
                key = lexer.token() == Token.NAME ? constant(lexer.value()) : bracketed();
                lexer.expect(Token.ASSIGN);
            }
            fields.add(new Field(key, one(), lexer.previousLine()));
            more = lexer.accept(Token.COMMA) || lexer.accept(Token.SEMICOLON);
        }
        lexer.expectClosing(Token.CLOSE_BRACE, Token.OPEN_BRACE, line);
        return new Expression.Constructor(fields);
    }
}
