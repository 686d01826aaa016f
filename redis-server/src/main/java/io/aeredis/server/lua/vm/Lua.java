package io.aeredis.server.lua.vm;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.lua.syntax.Parser;
import io.aeredis.server.lua.value.LuaError;
import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaUserdata;
import io.aeredis.server.lua.value.LuaValue;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One Lua state: globals, and the threads that run over them. It belongs to one Java thread. */
public final class Lua {
    /** Whoever runs scripts. */
    public interface Host {
        /** Called every fraction of a millisecond while a script runs. It may throw a {@link LuaError}. */
        void poll();

        /** Returns how much memory the running script may hold. */
        long memoryLimitBytes();
    }

    /** An error that no protected call caught, and the innermost line of Lua code when it arose, if any. */
    public static final class Failure extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final transient LuaValue value;
        private final transient Optional<Position> position;

        private Failure(LuaError error, Optional<Position> position) {
            super(error.getMessage(), null, false, false);
            this.value = error.value();
            this.position = position;
        }

        public LuaValue value() {
            return value;
        }

        public Optional<Position> position() {
            return position;
        }
    }

    private static final int MAX_JAVA_CALLS = 200;
    private static final int MAX_STRING_BYTES = Integer.MAX_VALUE - 64;
    private static final int QUOTED_SOURCE_LENGTH = 43;

    private final LuaTable globals = new LuaTable();
    private final LuaTable stringMetatable = new LuaTable();
    private final Budget budget;
    private final LuaThread main;

    /** The running thread, and after it those that wait for it. */
    private final Deque<LuaThread> active = new ArrayDeque<>();

    private int javaCalls;

    public Lua(Host host) {
        budget = new Budget(host, () -> List.copyOf(active));
        main = new LuaThread(this);
        main.status = LuaThread.Status.RUNNING;
        active.push(main);
    }

    /** Returns roughly how much memory some values take, with all that they refer to. */
    public static long sizeOf(Collection<? extends LuaValue> values) {
        return Budget.sizeOf(values);
    }

    public LuaTable globals() {
        return globals;
    }

    public LuaTable stringMetatable() {
        return stringMetatable;
    }

    /**
     * Compiles source, or throws a {@link LuaError}. A name that starts with '@' or '=' stands in messages as it is.
     */
    public LuaClosure compile(Slice source, String name, LuaTable environment) {
        String chunk = displayName(name);
        try {
            return new LuaClosure(Compiler.compile(Parser.parse(source.toString(), chunk), chunk, null), environment);
        } catch (StackOverflowError e) {
            // The parser bounds nesting, but a long chain such as a.b.c is a deep tree too.
            throw LuaError.of(chunk + ": function or expression too complex");
        }
    }

    /** Calls a function and returns its first result, or throws a {@link Failure}. */
    public LuaValue run(LuaFunction function, LuaValue... arguments) {
        try {
            return main.call(function, arguments);
        } catch (LuaError e) {
            throw failure(e);
        } catch (OutOfMemoryError e) {
            main.stack.clear();
            throw failure(LuaError.outOfMemory());
        } finally {
            main.clear();
        }
    }

    public LuaTable metatableOf(LuaValue value) {
        if (value instanceof LuaTable table) {
            return table.metatable();
        }
        if (value instanceof LuaUserdata userdata) {
            return userdata.metatable();
        }
        return value instanceof LuaString ? stringMetatable : null;
    }

    public LuaValue metamethod(LuaValue value, Metamethod event) {
        LuaTable metatable = metatableOf(value);
        return metatable == null ? null : metatable.get(event.key());
    }

    /** Counts work, in units of about a byte allocated. Every loop that input can make long must call this. */
    public void spend(long units) {
        budget.spend(units, 0);
    }

    /** Counts one turn of such a loop. */
    public void step() {
        spend(Budget.STEP);
    }

    /** Returns an array, unless the script may not have that much more memory. */
    public byte[] allocate(long length) {
        if (length > MAX_STRING_BYTES) {
            throw LuaError.outOfMemory();
        }
        expectToAllocate(length);
        return new byte[(int) length];
    }

    /** Fails if the script may not have that much more memory. */
    public void expectToAllocate(long bytes) {
        budget.spend(bytes + Budget.STEP, bytes);
    }

    /** Counts a new value as work. */
    public <V extends LuaValue> V counted(V value) {
        spend(value.ownBytes());
        return value;
    }

    /** Returns roughly how much memory the running script can reach. */
    public long liveBytes() {
        long bytes = budget.liveBytes();
        spend(bytes);
        return bytes;
    }

    public LuaThread newCoroutine(LuaClosure body) {
        LuaThread coroutine = new LuaThread(this);
        coroutine.stack.reserve(1);
        coroutine.stack.set(0, body);
        return counted(coroutine);
    }

    /** Returns the running coroutine, or null in the main thread. */
    public LuaThread runningCoroutine() {
        return active.size() == 1 ? null : active.element();
    }

    /** Runs a suspended coroutine, and returns what it yields or returns. An error ends it, and is thrown on. */
    public List<LuaValue> resume(LuaThread coroutine, List<LuaValue> values) {
        LuaThread resumer = active.element();
        enterJava(resumer);
        resumer.status = LuaThread.Status.NORMAL;
        coroutine.status = LuaThread.Status.RUNNING;
        active.push(coroutine);
        try {
            return coroutine.resume(values);
        } finally {
            active.pop();
            coroutine.status = coroutine.yielding ? LuaThread.Status.SUSPENDED : LuaThread.Status.DEAD;
            resumer.status = LuaThread.Status.RUNNING;
            leaveJava();
        }
    }

    void enterJava(LuaThread thread) {
        if (javaCalls == MAX_JAVA_CALLS) {
            throw thread.error(0, "C stack overflow");
        }
        javaCalls++;
    }

    void leaveJava() {
        javaCalls--;
    }

    private Failure failure(LuaError error) {
        Optional<Position> position = IntStream.range(0, main.depth)
                .mapToObj(main::position)
                .flatMap(Optional::stream)
                .findFirst();
        return new Failure(error, position);
    }

    private static String displayName(String name) {
        if (name.startsWith("@") || name.startsWith("=")) {
            return name.substring(1);
        }
        String line = name.lines().findFirst().orElse("");
        String shown = line.substring(0, Math.min(line.length(), QUOTED_SOURCE_LENGTH));
        return "[string \"" + shown + (shown.length() < name.length() ? "..." : "") + "\"]";
    }
}
