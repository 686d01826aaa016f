package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.syntax.Expression;
import io.aeredis.server.lua.syntax.Expression.Binary;
import io.aeredis.server.lua.syntax.Expression.Call;
import io.aeredis.server.lua.syntax.Expression.Constant;
import io.aeredis.server.lua.syntax.Expression.Field;
import io.aeredis.server.lua.syntax.Expression.Global;
import io.aeredis.server.lua.syntax.Expression.Index;
import io.aeredis.server.lua.syntax.Expression.Local;
import io.aeredis.server.lua.syntax.Expression.Parenthesized;
import io.aeredis.server.lua.syntax.Operator;
import io.aeredis.server.lua.syntax.Variable;
import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaString;
import java.util.ArrayList;
import java.util.List;

/** Emits the code of expressions. */
final class ExpressionCompiler {
    /** A constructor's items wait in registers, this many at a time. */
    private static final int ITEMS_PER_STORE = 50;

    private final FunctionCode out;

    ExpressionCompiler(FunctionCode out) {
        this.out = out;
    }

    /** Leaves the value in a new register, and returns that. */
    int push(Expression expression) {
        int register = out.allocate(1);
        compile(expression, register, true);
        return register;
    }

    /** Leaves the value in a variable's register, which the expression may read. */
    void assign(Expression expression, int register) {
        compile(expression, register, false);
    }

    /** Returns where the value is, taking a new register only if it must. */
    Operand operand(Expression expression) {
        return expression instanceof Constant constant
                ? Operand.constant(constant.value())
                : Operand.of(register(expression));
    }

    int register(Expression expression) {
        return expression instanceof Local local && !local.variable().isCaptured()
                ? out.registerOf(local.variable())
                : push(expression);
    }

    /** Pushes all values, and returns their number or {@link Instruction#ALL}. */
    int pushAll(List<Expression> list) {
        for (int i = 0; i < list.size(); i++) {
            if (i == list.size() - 1 && list.get(i).isOpenEnded()) {
                pushOpenEnded(list.get(i), Instruction.ALL);
                return Instruction.ALL;
            }
            push(list.get(i));
        }
        return list.size();
    }

    /** Pushes so many values, dropping those beyond and making up the missing with nil. Returns the first register. */
    int pushExactly(List<Expression> list, int count) {
        int first = out.firstFree();
        for (int i = 0; i < list.size(); i++) {
            if (i == list.size() - 1 && list.get(i).isOpenEnded()) {
                pushOpenEnded(list.get(i), Math.max(count - i, 0));
            } else {
                push(list.get(i));
            }
        }
        int missing = first + count - out.firstFree();
        if (missing > 0) {
            out.emit(Op.CLEAR, out.allocate(missing), missing, 0);
        }
        out.freeFrom(first + count);
        return first;
    }

    /** Emits a call whose results start at the first free register. */
    void call(Call call, Op op, int wanted) {
        int function = push(call.callee());
        Origin origin = originOf(call.callee());
        if (call.method() != null) {
            int self = out.allocate(1);
            out.emit(Op.MOVE, self, function, 0);
            out.emit(Op.GET_FIELD, function, Operand.of(self), Operand.constant(call.method()))
                    .from(call.line(), origin);
            origin = new Origin(Origin.METHOD, call.method().toString());
        }
        int count = pushAll(call.arguments());
        out.emit(op, function, count == Instruction.ALL ? count : out.firstFree() - function - 1, wanted)
                .from(call.line(), origin);
        out.freeFrom(function);
    }

    /** Emits jumps that are taken if the expression's truth is as given, and returns them to be landed. */
    List<Instruction> jumpIf(boolean truth, Expression expression) {
        List<Instruction> jumps = new ArrayList<>();
        addJumps(truth, expression, jumps);
        return jumps;
    }

    Origin originOf(Expression expression) {
        if (expression instanceof Local local) {
            return new Origin(
                    out.owns(local.variable()) ? "local" : "upvalue",
                    local.variable().name().toString());
        }
        if (expression instanceof Global global) {
            return new Origin("global", global.name().toString());
        }
        if (expression instanceof Index index) {
            return new Origin(
                    "field",
                    isString(index.key()) ? ((Constant) index.key()).value().toString() : "?");
        }
        return expression instanceof Parenthesized outer ? originOf(outer.inner()) : Origin.UNKNOWN;
    }

    private static boolean isString(Expression expression) {
        return expression instanceof Constant constant && constant.value() instanceof LuaString;
    }

    private void addJumps(boolean truth, Expression expression, List<Instruction> jumps) {
        int free = out.firstFree();
        if (expression instanceof Expression.Not not) {
            addJumps(!truth, not.operand(), jumps);
        } else if (expression instanceof Binary logical && logical.operator().isLogical()) {
            boolean decisive = logical.operator() == Operator.OR;
            List<Instruction> past = decisive == truth ? jumps : new ArrayList<>();
            addJumps(decisive, logical.left(), past);
            addJumps(truth, logical.right(), jumps);
            out.land(decisive == truth ? List.of() : past);
        } else if (expression instanceof Binary comparison
                && comparison.operator().isComparison()) {
            jumps.add(compare(truth, comparison));
        } else {
            jumps.add(test(truth, operand(expression)));
        }
        out.freeFrom(free);
    }

    private Instruction test(boolean truth, Operand value) {
        Instruction test = out.emit(Op.TEST, 0, value, Operand.NONE);
        test.jumpsIf = truth;
        return test;
    }

    private Instruction compare(boolean truth, Binary comparison) {
        Operand left = operand(comparison.left());
        Operand right = operand(comparison.right());
        Instruction test = switch (comparison.operator()) {
            case LESS -> out.emit(Op.TEST_LESS, 0, left, right);
            case AT_MOST -> out.emit(Op.TEST_AT_MOST, 0, left, right);
            case GREATER -> out.emit(Op.TEST_LESS, 0, right, left);
            case AT_LEAST -> out.emit(Op.TEST_AT_MOST, 0, right, left);
            default -> out.emit(Op.TEST_EQUAL, 0, left, right);
        };
        test.jumpsIf = truth != (comparison.operator() == Operator.NOT_EQUAL);
        return test.from(comparison.line());
    }

    private void pushOpenEnded(Expression expression, int wanted) {
        if (expression instanceof Call call) {
            call(call, Op.CALL, wanted);
        } else {
            out.emit(Op.VARARGS, out.firstFree(), wanted, 0);
        }
        out.allocate(Math.max(wanted, 0));
    }

    /** A fresh target is the last register taken, and may hold unfinished values; any other is written last. */
    private void compile(Expression expression, int target, boolean fresh) {
        int free = out.firstFree();
        if (fresh) {
            out.freeFrom(target);
        }
        if (expression instanceof Parenthesized outer) {
            out.freeFrom(free);
            compile(outer.inner(), target, fresh);
        } else if (!needsOwnRegister(expression)) {
            inOneStep(expression, target);
        } else if (fresh) {
            inSeveralSteps(expression, target);
        } else {
            out.emit(Op.MOVE, target, push(expression), 0);
        }
        out.freeFrom(free);
    }

    private static boolean needsOwnRegister(Expression expression) {
        return expression.isOpenEnded()
                || expression instanceof Expression.Constructor
                || (expression instanceof Binary binary && binary.operator().isLogical());
    }

    private void inSeveralSteps(Expression expression, int target) {
        if (expression instanceof Binary logical) {
            push(logical.left());
            Instruction decided = test(logical.operator() == Operator.OR, Operand.of(target));
            compile(logical.right(), target, true);
            out.land(List.of(decided));
        } else if (expression instanceof Expression.Constructor constructor) {
            construct(constructor.fields());
        } else {
            pushOpenEnded(expression, 1);
        }
    }

    private void inOneStep(Expression expression, int target) {
        if (expression instanceof Constant constant) {
            out.emit(Op.MOVE, target, Operand.constant(constant.value()), Operand.NONE);
        } else if (expression instanceof Local local) {
            read(local.variable(), target);
        } else if (expression instanceof Global global) {
            out.emit(Op.GET_GLOBAL, target, Operand.constant(global.name()), Operand.NONE)
                    .from(global.line());
        } else if (expression instanceof Index index) {
            Op op = isString(index.key()) ? Op.GET_FIELD : Op.GET_INDEX;
            out.emit(op, target, Operand.of(register(index.table())), operand(index.key()))
                    .from(index.line(), originOf(index.table()));
        } else if (expression instanceof Expression.Negation negation) {
            unary(Op.NEGATE, target, negation.operand(), negation.line());
        } else if (expression instanceof Expression.Length length) {
            unary(Op.LENGTH, target, length.operand(), length.line());
        } else if (expression instanceof Expression.Lambda lambda) {
            out.inner.add(Compiler.compile(lambda, out.chunk, out));
            out.emit(Op.CLOSURE, target, out.inner.size() - 1, 0);
        } else if (expression instanceof Binary binary && !binary.operator().isComparison()) {
            calculate(binary, target);
        } else {
            truthOf(expression, target);
        }
    }

    private void read(Variable variable, int target) {
        if (out.owns(variable)) {
            out.emit(variable.isCaptured() ? Op.GET_CELL : Op.MOVE, target, out.registerOf(variable), 0);
        } else {
            out.emit(Op.GET_UPVALUE, target, out.upvalueOf(variable), 0);
        }
    }

    private void unary(Op op, int target, Expression operand, int line) {
        Operand value = operand(operand);
        out.emit(op, target, value, value).from(line, originOf(operand), originOf(operand));
    }

    private void truthOf(Expression condition, int target) {
        List<Instruction> ifTrue = jumpIf(true, condition);
        inOneStep(new Constant(LuaBoolean.FALSE), target);
        Instruction done = out.emitJump();
        out.land(ifTrue);
        inOneStep(new Constant(LuaBoolean.TRUE), target);
        out.land(List.of(done));
    }

    private void calculate(Binary binary, int target) {
        if (binary.operator() == Operator.CONCAT) {
            concatenate(binary, target);
            return;
        }
        out.emit(Op.valueOf(binary.operator().name()), target, operand(binary.left()), operand(binary.right()))
                .from(binary.line(), originOf(binary.left()), originOf(binary.right()));
    }

    private void concatenate(Binary chain, int target) {
        List<Expression> parts = new ArrayList<>();
        Expression rest = chain;
        while (rest instanceof Binary link && link.operator() == Operator.CONCAT) {
            parts.add(link.left());
            rest = link.right();
        }
        parts.add(rest);
        int first = out.firstFree();
        parts.forEach(this::push);
        out.emit(Op.CONCAT, target, first, parts.size())
                .from(chain.line(), parts.stream().map(this::originOf).toArray(Origin[]::new));
    }

    private void construct(List<Field> fields) {
        int table = out.allocate(1);
        int items = (int) fields.stream().filter(field -> field.key() == null).count();
        out.emit(Op.NEW_TABLE, table, items, fields.size() - items);
        int nextKey = 1;
        for (int i = 0; i < fields.size(); i++) {
            Field field = fields.get(i);
            boolean last = i == fields.size() - 1;
            int free = out.firstFree();
            if (field.key() != null) {
                out.emit(Op.SET_INDEX, table, operand(field.key()), operand(field.value()))
                        .from(field.line());
                out.freeFrom(free);
            } else if (last && field.value().isOpenEnded()) {
                pushOpenEnded(field.value(), Instruction.ALL);
                out.emit(Op.SET_LIST, table, Instruction.ALL, nextKey);
                return;
            } else {
                push(field.value());
            }
            int waiting = out.firstFree() - table - 1;
            if (waiting == ITEMS_PER_STORE || (last && waiting > 0)) {
                out.emit(Op.SET_LIST, table, waiting, nextKey);
                nextKey += waiting;
                out.freeFrom(table + 1);
            }
        }
    }
}
