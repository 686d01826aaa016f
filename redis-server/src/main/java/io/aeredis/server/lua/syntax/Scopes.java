package io.aeredis.server.lua.syntax;

import io.aeredis.server.lua.value.LuaString;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Supplier;

/** What the parser is inside of: the variables in sight, and the innermost function. */
final class Scopes {
    /** Parsing and compiling recurse, so nesting must be bounded. */
    private static final int MAX_LEVELS = 200;

    private static final int MAX_VARIABLES = 2000;

    /** What is known of a function while it is being read. */
    static final class OpenFunction {
        boolean takesVarargs;
        boolean usesVarargs;
        int openLoops;
    }

    private final Lexer lexer;
    private final List<Variable> visible = new ArrayList<>();
    private final Deque<OpenFunction> functions = new ArrayDeque<>();
    private int levels;

    Scopes(Lexer lexer) {
        this.lexer = lexer;
    }

    /** Reads something one level deeper. The variables that it declares end with it. */
    <T> T nested(Supplier<T> reader) {
        if (++levels > MAX_LEVELS) {
            throw lexer.errorHere("chunk has too many syntax levels");
        }
        int outer = visible.size();
        T read = reader.get();
        visible.subList(outer, visible.size()).clear();
        levels--;
        return read;
    }

    <T> T inFunction(Supplier<T> reader) {
        functions.push(new OpenFunction());
        T read = nested(reader);
        functions.pop();
        return read;
    }

    <T> T inLoop(Supplier<T> reader) {
        function().openLoops++;
        T read = nested(reader);
        function().openLoops--;
        return read;
    }

    OpenFunction function() {
        return functions.element();
    }

    Variable declare(LuaString name) {
        if (visible.size() == MAX_VARIABLES) {
            throw lexer.errorHere("function has more than " + MAX_VARIABLES + " local variables");
        }
        Variable variable = new Variable(name, functions.size());
        visible.add(variable);
        return variable;
    }

    List<Variable> declare(List<LuaString> names) {
        return names.stream().map(this::declare).toList();
    }

    Expression resolve(LuaString name) {
        for (int i = visible.size() - 1; i >= 0; i--) {
            Variable variable = visible.get(i);
            if (variable.name().equals(name)) {
                variable.used = true;
                variable.captured |= variable.functionDepth != functions.size();
                return new Expression.Local(variable);
            }
        }
        return new Expression.Global(name, lexer.previousLine());
    }
}
