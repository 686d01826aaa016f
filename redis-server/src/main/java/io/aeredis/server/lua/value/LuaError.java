package io.aeredis.server.lua.value;

/** A Lua error on its way to a protected call. It has no stack trace. */
public final class LuaError extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient LuaValue value;
    private final boolean catchable;

    private LuaError(LuaValue value, boolean catchable) {
        super(null, null, false, false);
        this.value = value;
        this.catchable = catchable;
    }

    public static LuaError of(LuaValue value) {
        return new LuaError(value, true);
    }

    public static LuaError of(String message) {
        return of(LuaString.of(message));
    }

    /** Returns an error that passes every protected call, and so ends the script. */
    public static LuaError fatal(LuaValue value) {
        return new LuaError(value, false);
    }

    public static LuaError outOfMemory() {
        return of("not enough memory");
    }

    public LuaValue value() {
        return value;
    }

    public boolean isCatchable() {
        return catchable;
    }

    @Override
    public String getMessage() {
        return value == null ? "nil" : value.toString();
    }
}
