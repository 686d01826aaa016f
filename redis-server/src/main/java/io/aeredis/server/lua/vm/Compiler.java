package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.syntax.Expression;
import io.aeredis.server.lua.syntax.Statement;
import io.aeredis.server.lua.syntax.Variable;
import io.aeredis.server.lua.value.LuaNumber;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** Compiles one function, statement by statement. */
final class Compiler {
    /** A numeric loop keeps its counter, limit and step ahead of its variable. */
    static final int FOR_STATE = 3;

    /** A generic loop keeps its iterator, subject, control value and a table's cursor ahead of its variables. */
    static final int FOR_EACH_STATE = 4;

    private final FunctionCode out;
    private final ExpressionCompiler expressions;
    private List<Instruction> breaks = List.of();

    private Compiler(FunctionCode out) {
        this.out = out;
        this.expressions = new ExpressionCompiler(out);
    }

    static Prototype compile(Expression.Lambda function, String chunk, FunctionCode outer) {
        FunctionCode out = new FunctionCode(chunk, outer);
        out.bind(function.parameters(), out.allocate(function.parameters().size()));
        function.argTable()
                .ifPresent(table -> out.bind(List.of(table), out.emit(Op.ARG_TABLE, out.allocate(1), 0, 0).a));
        new Compiler(out).block(function.body());
        out.emit(Op.RETURN, 0, 0, 0);
        return new Prototype(out, function.parameters().size(), function.takesVarargs());
    }

    private void block(List<Statement> statements) {
        int free = out.firstFree();
        statements.forEach(this::statement);
        out.freeFrom(free);
    }

    private void statement(Statement statement) {
        if (statement instanceof Statement.Declaration declaration) {
            List<Variable> variables = declaration.variables();
            out.bind(variables, expressions.pushExactly(declaration.values(), variables.size()));
            return;
        }
        int free = out.firstFree();
        if (statement instanceof Statement.Assignment assignment) {
            assign(assignment);
        } else if (statement instanceof Statement.Evaluation evaluation) {
            expressions.call(evaluation.call(), Op.CALL, 0);
        } else if (statement instanceof Statement.Do inner) {
            block(inner.body());
        } else if (statement instanceof Statement.If choice) {
            choose(choice);
        } else if (statement instanceof Statement.Return result) {
            leave(result.values());
        } else if (statement instanceof Statement.Break) {
            breaks.add(out.emitJump());
        } else {
            loop(statement);
        }
        out.freeFrom(free);
    }

    private void assign(Statement.Assignment assignment) {
        List<Expression> targets = assignment.targets();
        if (targets.size() == 1 && assignment.values().size() == 1) {
            Expression value = assignment.values().get(0);
            if (targets.get(0) instanceof Expression.Local local
                    && !local.variable().isCaptured()) {
                expressions.assign(value, out.registerOf(local.variable()));
            } else {
                prepareStore(targets.get(0), false, assignment.line()).accept(expressions.operand(value));
            }
            return;
        }
        List<Consumer<Operand>> stores = new ArrayList<>();
        targets.forEach(target -> stores.add(prepareStore(target, true, assignment.line())));
        int first = expressions.pushExactly(assignment.values(), targets.size());
        for (int i = targets.size() - 1; i >= 0; i--) {
            stores.get(i).accept(Operand.of(first + i));
        }
    }

    /** Evaluates a target's table and key, into copies if another target may change them, and returns the last step. */
    private Consumer<Operand> prepareStore(Expression target, boolean copies, int line) {
        if (target instanceof Expression.Index index) {
            int table = copies ? expressions.push(index.table()) : expressions.register(index.table());
            Operand key = copies ? Operand.of(expressions.push(index.key())) : expressions.operand(index.key());
            return value -> out.emit(Op.SET_INDEX, table, key, value).from(line, expressions.originOf(index.table()));
        }
        if (target instanceof Expression.Global global) {
            return value -> out.emit(Op.SET_GLOBAL, 0, Operand.constant(global.name()), value)
                    .from(line);
        }
        Variable variable = ((Expression.Local) target).variable();
        if (!out.owns(variable)) {
            return value -> out.emit(Op.SET_UPVALUE, out.upvalueOf(variable), value, Operand.NONE);
        }
        return value ->
                out.emit(variable.isCaptured() ? Op.SET_CELL : Op.MOVE, out.registerOf(variable), value, Operand.NONE);
    }

    private void choose(Statement.If choice) {
        List<Instruction> done = new ArrayList<>();
        for (Iterator<Statement.Branch> branches = choice.branches().iterator(); branches.hasNext(); ) {
            Statement.Branch branch = branches.next();
            List<Instruction> ifNot = expressions.jumpIf(false, branch.condition());
            block(branch.body());
            if (branches.hasNext() || !choice.otherwise().isEmpty()) {
                done.add(out.emitJump());
            }
            out.land(ifNot);
        }
        block(choice.otherwise());
        out.land(done);
    }

    private void leave(List<Expression> values) {
        int first = out.firstFree();
        Expression only = values.size() == 1 ? values.get(0) : null;
        if (only instanceof Expression.Call call) {
            // A native function returns to this frame.
            expressions.call(call, Op.TAIL_CALL, Instruction.ALL);
            out.emit(Op.RETURN, first, Instruction.ALL, 0);
        } else if (only instanceof Expression.Local) {
            out.emit(Op.RETURN, expressions.register(only), 1, 0);
        } else {
            out.emit(Op.RETURN, first, expressions.pushAll(values), 0);
        }
    }

    private void loop(Statement loop) {
        List<Instruction> outerBreaks = breaks;
        breaks = new ArrayList<>();
        int start = out.here();
        if (loop instanceof Statement.While whileLoop) {
            breaks.addAll(expressions.jumpIf(false, whileLoop.condition()));
            block(whileLoop.body());
            out.emit(Op.LOOP, start, 0, 0).from(whileLoop.line());
        } else if (loop instanceof Statement.Repeat repeat) {
            repeat.body().forEach(this::statement);
            breaks.addAll(expressions.jumpIf(true, repeat.until()));
            out.emit(Op.LOOP, start, 0, 0).from(repeat.line());
        } else if (loop instanceof Statement.NumericFor counting) {
            int state = out.firstFree();
            counting.range().forEach(expressions::push);
            Instruction entry = out.emit(Op.FOR_START, 0, state, 0).from(counting.line());
            out.emit(Op.FOR_NEXT, loopBody(entry, List.of(counting.variable()), counting.body()), state, 0)
                    .from(counting.line());
        } else if (loop instanceof Statement.GenericFor generic) {
            int state = expressions.pushExactly(generic.iteration(), FOR_EACH_STATE - 1);
            expressions.push(new Expression.Constant(new LuaNumber(0)));
            int body = loopBody(out.emitJump(), generic.variables(), generic.body());
            out.emit(Op.FOR_EACH, body, state, generic.variables().size()).from(generic.line());
        }
        out.land(breaks);
        breaks = outerBreaks;
    }

    /** Emits the body of a for loop, which is entered at its end, and returns where it starts. */
    private int loopBody(Instruction entry, List<Variable> variables, List<Statement> body) {
        int start = out.here();
        out.bind(variables, out.allocate(variables.size()));
        block(body);
        out.land(List.of(entry));
        return start;
    }
}
