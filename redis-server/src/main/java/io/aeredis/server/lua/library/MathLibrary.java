package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;

/** The table {@code math}. Its random numbers are those of POSIX's {@code lrand48}, the same on every machine. */
final class MathLibrary {
    private static final long MULTIPLIER = 0x5DEECE66DL;
    private static final long INCREMENT = 0xB;
    private static final long STATE_MASK = (1L << 48) - 1;

    private long state;

    private MathLibrary() {
        seed(0x1234ABCD);
    }

    static LuaTable open() {
        MathLibrary generator = new MathLibrary();
        Library math = new Library()
                .set("pi", Math.PI)
                .set("huge", Double.POSITIVE_INFINITY)
                .add("floor", call -> call.returns(Math.floor(call.number(1))))
                .add("ceil", call -> call.returns(Math.ceil(call.number(1))))
                .add("max", call -> extreme(call, true))
                .add("min", call -> extreme(call, false))
                .add("pow", call -> call.returns(LuaNumber.power(call.number(1), call.number(2))))
                .add("atan2", call -> call.returns(Math.atan2(call.number(1), call.number(2))))
                .add("fmod", call -> call.returns(call.number(1) % call.number(2)))
                .add("ldexp", call -> call.returns(Math.scalb(call.number(1), call.integer(2))))
                .add("modf", MathLibrary::splitAtPoint)
                .add("frexp", MathLibrary::splitExponent)
                .add("random", generator::random)
                .add("randomseed", call -> generator.seed((int) (long) call.number(1)));
        BiConsumer<String, DoubleUnaryOperator> unary =
                (name, function) -> math.add(name, call -> call.returns(function.applyAsDouble(call.number(1))));
        unary.accept("abs", Math::abs);
        unary.accept("sqrt", Math::sqrt);
        unary.accept("exp", Math::exp);
        unary.accept("log", Math::log);
        unary.accept("log10", Math::log10);
        unary.accept("sin", Math::sin);
        unary.accept("cos", Math::cos);
        unary.accept("tan", Math::tan);
        unary.accept("asin", Math::asin);
        unary.accept("acos", Math::acos);
        unary.accept("atan", Math::atan);
        unary.accept("sinh", Math::sinh);
        unary.accept("cosh", Math::cosh);
        unary.accept("tanh", Math::tanh);
        unary.accept("deg", Math::toDegrees);
        unary.accept("rad", Math::toRadians);
        return math.set("mod", math.table().get("fmod")).table();
    }

    private static void extreme(NativeCall call, boolean largest) {
        double best = call.number(1);
        for (int i = 2; i <= call.count(); i++) {
            double next = call.number(i);
            if (largest ? next > best : next < best) {
                best = next;
            }
        }
        call.returns(best);
    }

    private static void splitAtPoint(NativeCall call) {
        double value = call.number(1);
        double whole = value < 0 ? Math.ceil(value) : Math.floor(value);
        call.returns(whole).returns(Math.copySign(Double.isInfinite(value) ? 0 : value - whole, value));
    }

    private static void splitExponent(NativeCall call) {
        double value = call.number(1);
        // Scaling first makes a subnormal number normal.
        int scale = Math.abs(value) < Double.MIN_NORMAL ? Double.SIZE : 0;
        int exponent =
                value == 0 || !Double.isFinite(value) ? 0 : Math.getExponent(Math.scalb(value, scale)) + 1 - scale;
        call.returns(Math.scalb(value, -exponent)).returns(exponent);
    }

    private void seed(int seed) {
        state = Integer.toUnsignedLong(seed) << 16 | 0x330E;
    }

    private void random(NativeCall call) {
        state = (state * MULTIPLIER + INCREMENT) & STATE_MASK;
        double fraction = (double) ((state >>> 17) % Integer.MAX_VALUE) / Integer.MAX_VALUE;
        if (call.count() == 0) {
            call.returns(fraction);
            return;
        }
        if (call.count() > 2) {
            throw call.error("wrong number of arguments");
        }
        double low = call.count() == 1 ? 1 : call.integer(1);
        double high = call.integer(call.count());
        call.check(low <= high, call.count(), "interval is empty");
        call.returns(Math.floor(fraction * (high - low + 1)) + low);
    }
}
