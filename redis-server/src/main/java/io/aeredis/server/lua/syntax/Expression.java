package io.aeredis.server.lua.syntax;

import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaValue;
import java.util.List;
import java.util.Optional;

/** Something with a value. Those that can fail know their line. */
public sealed interface Expression {
    /** Tells whether it gives any number of values at the end of a list. */
    default boolean isOpenEnded() {
        return this instanceof Call || this instanceof Varargs;
    }

    record Constant(LuaValue value) implements Expression {}

    record Varargs() implements Expression {}

    /** A local variable of this function or of one around it. */
    record Local(Variable variable) implements Expression {}

    record Global(LuaString name, int line) implements Expression {}

    record Index(Expression table, Expression key, int line) implements Expression {}

    /** A call of the callee, or of its method if that is not null. */
    record Call(Expression callee, LuaString method, List<Expression> arguments, int line) implements Expression {}

    /** An expression in parentheses, which has one value and cannot be assigned to. */
    record Parenthesized(Expression inner) implements Expression {}

    record Binary(Operator operator, Expression left, Expression right, int line) implements Expression {}

    record Not(Expression operand) implements Expression {}

    record Negation(Expression operand, int line) implements Expression {}

    record Length(Expression operand, int line) implements Expression {}

    record Constructor(List<Field> fields) implements Expression {}

    /** A part of a constructor. A list item has null for its key. */
    record Field(Expression key, Expression value, int line) {}

    /** A function. One that uses {@code arg} for its extra arguments, as Lua 5.0 did, has that variable. */
    record Lambda(List<Variable> parameters, boolean takesVarargs, Optional<Variable> argTable, List<Statement> body)
            implements Expression {}
}
