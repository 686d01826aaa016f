package io.aeredis.server.lua.vm;

import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaValue;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** A stack of calls: the main one, or a coroutine. */
public final class LuaThread extends LuaValue {
    /** What {@code coroutine.status} tells. */
    public enum Status {
        SUSPENDED,
        RUNNING,
        NORMAL,
        DEAD
    }

    private static final int MAX_DEPTH = 20_000;
    private static final int FIRST_FRAMES = 8;
    private static final int KEPT_FRAMES = 256;

    final Lua lua;
    final ValueStack stack = new ValueStack();
    final Operators operators;

    /** The end of the latest open list of values. */
    int top;

    int depth;
    boolean yielding;
    Status status = Status.SUSPENDED;

    private final Interpreter interpreter;
    private Frame[] frames = new Frame[FIRST_FRAMES];

    /** How many calls from Java are under way. A yield cannot pass them. */
    private int javaCalls;

    LuaThread(Lua lua) {
        this.lua = lua;
        this.operators = new Operators(this);
        this.interpreter = new Interpreter(this);
    }

    public Status status() {
        return status;
    }

    @Override
    public String typeName() {
        return "thread";
    }

    @Override
    public long ownBytes() {
        return 256 + 12L * stack.numbers.length + 48L * frames.length;
    }

    @Override
    public void forEachReference(Consumer<LuaValue> taker) {
        for (int slot = 0; slot < Math.max(freeSlot(), 1); slot++) {
            taker.accept(stack.object(slot));
        }
        Arrays.stream(frames, 0, depth)
                .filter(frame -> frame.varargs != null)
                .flatMap(frame -> Arrays.stream(frame.varargs))
                .forEach(taker);
    }

    /** Returns a call in progress, counting outwards from 0, or null. */
    Frame frame(int level) {
        return level >= 0 && level < depth ? frames[depth - 1 - level] : null;
    }

    private int freeSlot() {
        return depth == 0 ? 0 : frames[depth - 1].end;
    }

    /** Returns where the call at a level is, or nothing if that is not Lua code. */
    Optional<Position> position(int level) {
        Frame frame = frame(level);
        return frame == null || frame.closure == null
                ? Optional.empty()
                : Optional.of(new Position(frame.closure.prototype.chunk, frame.instruction().line));
    }

    /** Returns an error whose message starts with the position of the call at a level. */
    LuaError error(int level, String message) {
        return LuaError.of(position(level).map(where -> where + ": ").orElse("") + message);
    }

    /** Calls a function from Java, and returns its first result. */
    LuaValue call(LuaValue function, LuaValue... arguments) {
        int slot = freeSlot();
        stack.reserve(slot + 1 + arguments.length);
        stack.set(slot, function);
        for (int i = 0; i < arguments.length; i++) {
            stack.set(slot + 1 + i, arguments[i]);
        }
        callAt(slot, arguments.length, 1);
        return stack.get(slot);
    }

    /** Calls the function in a slot from Java. After an error its frames are still there, to tell where that arose. */
    void callAt(int slot, int argumentCount, int wanted) {
        lua.enterJava(this);
        javaCalls++;
        try {
            int floor = depth;
            if (start(slot, argumentCount, wanted)) {
                interpreter.runDownTo(floor);
            }
        } finally {
            javaCalls--;
            lua.leaveJava();
        }
    }

    /** Starts a call. Returns false if it is over already, as that of a native function is unless it yields. */
    boolean start(int slot, int argumentCount, int wanted) {
        LuaValue callee = stack.object(slot);
        lua.spend(Budget.STEP);
        if (callee instanceof LuaClosure closure) {
            enter(closure, push(slot, wanted), argumentCount);
            return true;
        }
        if (callee instanceof NativeFunction function) {
            Frame frame = push(slot, wanted);
            frame.closure = null;
            frame.end = frame.base + argumentCount;
            if (frame.nativeCall == null) {
                frame.nativeCall = new NativeCall(this, frame);
            }
            frame.nativeCall.begin(argumentCount);
            function.body.accept(frame.nativeCall);
            if (!yielding) {
                finish(frame.base + argumentCount, frame.end - frame.base - argumentCount);
            }
            return yielding;
        }
        insertCallHandler(slot, argumentCount);
        return start(slot, argumentCount + 1, wanted);
    }

    /** Like {@link #start}, but a Lua function takes over the running frame. */
    boolean startInPlace(int slot, int argumentCount) {
        if (stack.object(slot) instanceof LuaClosure closure) {
            lua.spend(Budget.STEP);
            Frame frame = frames[depth - 1];
            stack.moveDown(slot, argumentCount + 1, frame.base - 1, argumentCount + 1);
            frame.tailCalled = true;
            enter(closure, frame, argumentCount);
            return true;
        }
        if (stack.object(slot) instanceof NativeFunction) {
            return start(slot, argumentCount, Instruction.ALL);
        }
        insertCallHandler(slot, argumentCount);
        return startInPlace(slot, argumentCount + 1);
    }

    /** Ends the running call with the values in some slots. */
    void finish(int first, int count) {
        Frame frame = frames[--depth];
        int kept = frame.wantedResults == Instruction.ALL ? count : frame.wantedResults;
        stack.moveDown(first, count, frame.base - 1, kept);
        top = frame.base - 1 + kept;
    }

    void startYield() {
        if (javaCalls > 0) {
            throw LuaError.of("attempt to yield across metamethod/C-call boundary");
        }
        yielding = true;
    }

    /** Runs a coroutine until it yields or ends, and returns the values that it does so with. */
    List<LuaValue> resume(List<LuaValue> values) {
        int first = Math.max(freeSlot(), 1);
        stack.reserve(first + values.size());
        for (int i = 0; i < values.size(); i++) {
            stack.set(first + i, values.get(i));
        }
        if (yielding) {
            yielding = false;
            finish(first, values.size());
        } else {
            start(0, values.size(), Instruction.ALL);
        }
        interpreter.runDownTo(0);
        return yielding ? valuesIn(frame(0).base, frame(0).end) : valuesIn(0, top);
    }

    List<LuaValue> valuesIn(int from, int to) {
        return IntStream.range(from, to).mapToObj(stack::get).toList();
    }

    /** Forgets all calls and values. */
    void clear() {
        depth = 0;
        stack.clear();
        if (frames.length > KEPT_FRAMES) {
            frames = new Frame[FIRST_FRAMES];
        }
        for (int i = 0; i < frames.length && frames[i] != null; i++) {
            frames[i].closure = null;
            frames[i].varargs = null;
        }
    }

    private Frame push(int slot, int wanted) {
        if (depth == frames.length) {
            if (depth >= MAX_DEPTH) {
                throw error(0, "stack overflow");
            }
            frames = Arrays.copyOf(frames, Math.min(2 * depth, MAX_DEPTH));
        }
        if (frames[depth] == null) {
            frames[depth] = new Frame();
        }
        Frame frame = frames[depth++];
        frame.base = slot + 1;
        frame.wantedResults = wanted;
        frame.tailCalled = false;
        return frame;
    }

    private void enter(LuaClosure closure, Frame frame, int argumentCount) {
        Prototype prototype = closure.prototype;
        frame.closure = closure;
        frame.next = 0;
        frame.end = frame.base;
        stack.reserve(frame.base + prototype.registerCount);
        frame.end += prototype.registerCount;
        if (prototype.takesVarargs) {
            frame.varargs = new LuaValue[Math.max(argumentCount - prototype.parameterCount, 0)];
            for (int i = 0; i < frame.varargs.length; i++) {
                frame.varargs[i] = stack.get(frame.base + prototype.parameterCount + i);
            }
            lua.spend((long) Budget.STEP * frame.varargs.length);
        }
        stack.setNil(frame.base + argumentCount, frame.base + prototype.parameterCount);
    }

    private void insertCallHandler(int slot, int argumentCount) {
        if (!(lua.metamethod(stack.get(slot), Metamethod.CALL) instanceof LuaFunction handler)) {
            throw operators.typeError("call", stack.get(slot), 0);
        }
        stack.reserve(slot + argumentCount + 2);
        for (int i = slot + argumentCount; i >= slot; i--) {
            stack.copy(i, i + 1);
        }
        stack.set(slot, handler);
    }
}
