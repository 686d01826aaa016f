package io.aeredis.server.lua.syntax;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Reads a chunk and its statements, by recursive descent. */
public final class Parser {
    private static final Set<Token> BLOCK_ENDS =
            Set.of(Token.END, Token.ELSE, Token.ELSEIF, Token.UNTIL, Token.END_OF_SOURCE);

    private final Lexer lexer;
    private final Scopes scopes;
    private final ExpressionParser expressions;

    private Parser(String source, String chunk) {
        lexer = new Lexer(source, chunk);
        scopes = new Scopes(lexer);
        expressions = new ExpressionParser(lexer, scopes, this::statements);
    }

    /** Returns the source as a function, or throws a {@link LuaError} that starts with the chunk's name and a line. */
    public static Expression.Lambda parse(String source, String chunk) {
        return new Parser(source, chunk).chunk();
    }

    private Expression.Lambda chunk() {
        return scopes.inFunction(() -> {
            scopes.function().takesVarargs = true;
            List<Statement> body = statements();
            lexer.expect(Token.END_OF_SOURCE);
            return new Expression.Lambda(List.of(), true, Optional.empty(), body);
        });
    }

    private List<Statement> block() {
        return scopes.nested(this::statements);
    }

    private List<Statement> statements() {
        List<Statement> block = new ArrayList<>();
        boolean ended = false;
        while (!ended && !BLOCK_ENDS.contains(lexer.token())) {
            ended = lexer.token() == Token.RETURN || lexer.token() == Token.BREAK;
            if (lexer.accept(Token.LOCAL)) {
                block.addAll(local());
            } else {
                block.add(statement(lexer.line()));
            }
            lexer.accept(Token.SEMICOLON);
        }
        return block;
    }

    private Statement statement(int line) {
        return switch (lexer.token()) {
            case IF -> conditional(line);
            case WHILE -> {
                lexer.advance();
                yield new Statement.While(expressions.one(), scopes.inLoop(() -> doBlock(Token.WHILE, line)), line);
            }
            case DO -> new Statement.Do(doBlock(Token.DO, line));
            case FOR -> forLoop(line);
            case REPEAT -> scopes.inLoop(() -> repeatLoop(line));
            case FUNCTION -> namedFunction(line);
            case RETURN -> {
                lexer.advance();
                boolean bare = BLOCK_ENDS.contains(lexer.token()) || lexer.token() == Token.SEMICOLON;
                yield new Statement.Return(bare ? List.of() : expressions.list());
            }
            case BREAK -> {
                lexer.advance();
                if (scopes.function().openLoops == 0) {
                    throw lexer.error("no loop to break");
                }
                yield new Statement.Break();
            }
            default -> callOrAssignment();
        };
    }

    private List<Statement> doBlock(Token opening, int line) {
        lexer.expect(Token.DO);
        List<Statement> body = block();
        lexer.expectClosing(Token.END, opening, line);
        return body;
    }

    private Statement conditional(int line) {
        List<Statement.Branch> branches = new ArrayList<>();
        do {
            lexer.advance();
            Expression condition = expressions.one();
            lexer.expect(Token.THEN);
            branches.add(new Statement.Branch(condition, block()));
        } while (lexer.token() == Token.ELSEIF);
        List<Statement> otherwise = lexer.accept(Token.ELSE) ? block() : List.of();
        lexer.expectClosing(Token.END, Token.IF, line);
        return new Statement.If(branches, otherwise);
    }

    /** The condition sees the body's variables. */
    private Statement repeatLoop(int line) {
        lexer.advance();
        List<Statement> body = statements();
        lexer.expectClosing(Token.UNTIL, Token.REPEAT, line);
        return new Statement.Repeat(body, expressions.one(), line);
    }

    private Statement forLoop(int line) {
        lexer.advance();
        List<LuaString> names = names();
        if (names.size() == 1 && lexer.accept(Token.ASSIGN)) {
            Expression start = expressions.one();
            lexer.expect(Token.COMMA);
            Expression limit = expressions.one();
            Expression step = lexer.accept(Token.COMMA) ? expressions.one() : new Expression.Constant(new LuaNumber(1));
            return scopes.inLoop(() -> new Statement.NumericFor(
                    scopes.declare(names.get(0)), List.of(start, limit, step), doBlock(Token.FOR, line), line));
        }
        if (!lexer.accept(Token.IN)) {
            throw lexer.error(names.size() == 1 ? "'=' or 'in' expected" : "'in' expected");
        }
        List<Expression> iteration = expressions.list();
        return scopes.inLoop(
                () -> new Statement.GenericFor(scopes.declare(names), iteration, doBlock(Token.FOR, line), line));
    }

    private List<LuaString> names() {
        List<LuaString> names = new ArrayList<>();
        do {
            names.add(lexer.expectName());
        } while (lexer.accept(Token.COMMA));
        return names;
    }

    private Statement namedFunction(int line) {
        lexer.advance();
        Expression target = scopes.resolve(lexer.expectName());
        while (lexer.token() == Token.DOT) {
            target = expressions.field(target);
        }
        boolean isMethod = lexer.token() == Token.COLON;
        if (isMethod) {
            target = expressions.field(target);
        }
        return new Statement.Assignment(List.of(target), List.of(expressions.function(isMethod, line)), line);
    }

    /** A local function sees its own name, so it is a declaration and then an assignment. */
    private List<Statement> local() {
        if (lexer.accept(Token.FUNCTION)) {
            Variable variable = scopes.declare(lexer.expectName());
            int line = lexer.line();
            return List.of(
                    new Statement.Declaration(List.of(variable), List.of()),
                    new Statement.Assignment(
                            List.of(new Expression.Local(variable)), List.of(expressions.function(false, line)), line));
        }
        List<LuaString> names = names();
        List<Expression> values = lexer.accept(Token.ASSIGN) ? expressions.list() : List.of();
        return List.of(new Statement.Declaration(scopes.declare(names), values));
    }

    private Statement callOrAssignment() {
        Expression first = expressions.chain();
        if (first instanceof Expression.Call call) {
            return new Statement.Evaluation(call);
        }
        List<Expression> targets = new ArrayList<>(List.of(assignable(first)));
        while (lexer.accept(Token.COMMA)) {
            targets.add(assignable(expressions.chain()));
        }
        lexer.expect(Token.ASSIGN);
        return new Statement.Assignment(targets, expressions.list(), lexer.previousLine());
    }

    private Expression assignable(Expression target) {
        if (target instanceof Expression.Local
                || target instanceof Expression.Global
                || target instanceof Expression.Index) {
            return target;
        }
        throw lexer.error("syntax error");
    }
}
