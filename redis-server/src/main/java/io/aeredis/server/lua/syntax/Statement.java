package io.aeredis.server.lua.syntax;

import java.util.List;

/** A step of a block. */
public sealed interface Statement {
    record Declaration(List<Variable> variables, List<Expression> values) implements Statement {}

    record Assignment(List<Expression> targets, List<Expression> values, int line) implements Statement {}

    record Evaluation(Expression.Call call) implements Statement {}

    record Do(List<Statement> body) implements Statement {}

    record If(List<Branch> branches, List<Statement> otherwise) implements Statement {}

    record Branch(Expression condition, List<Statement> body) {}

    record While(Expression condition, List<Statement> body, int line) implements Statement {}

    record Repeat(List<Statement> body, Expression until, int line) implements Statement {}

    /** The range is the start, the limit and the step. */
    record NumericFor(Variable variable, List<Expression> range, List<Statement> body, int line) implements Statement {}

    record GenericFor(List<Variable> variables, List<Expression> iteration, List<Statement> body, int line)
            implements Statement {}

    record Return(List<Expression> values) implements Statement {}

    record Break() implements Statement {}
}
