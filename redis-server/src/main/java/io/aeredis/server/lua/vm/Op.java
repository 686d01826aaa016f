package io.aeredis.server.lua.vm;

/**
 * What an {@link Instruction} does with its fields a, b and c. A capital stands for the value of that operand, which
 * for B and C may be a constant. A count of {@link Instruction#ALL} reaches to the end of an open list of values.
 */
enum Op {
    /** A = B. */
    MOVE,
    /** Sets b registers from a on to nil. */
    CLEAR,
    /** Puts A into a new cell, which takes its place. */
    NEW_CELL,
    /** A = the content of cell B. */
    GET_CELL,
    /** The content of cell A = B. */
    SET_CELL,
    /** A = upvalue b. */
    GET_UPVALUE,
    /** Upvalue a = B. */
    SET_UPVALUE,
    /** A = the global named B. */
    GET_GLOBAL,
    /** The global named B = C. */
    SET_GLOBAL,
    /** A = B[C]. */
    GET_INDEX,
    /** A = B[C], where C is a constant string. */
    GET_FIELD,
    /** A[B] = C. */
    SET_INDEX,
    /** A = a table with room for b elements and c pairs. */
    NEW_TABLE,
    /** Stores the b registers after table A under the keys from c on. */
    SET_LIST,
    /** A = B + C, and so on. */
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    MODULO,
    POWER,
    /** A = -B. */
    NEGATE,
    /** A = #B. */
    LENGTH,
    /** A = the c registers from b on, joined. */
    CONCAT,
    /** Goes forward to a. */
    JUMP,
    /** Goes back to a. */
    LOOP,
    /** Goes forward to a if B is true, or if it is not, as the instruction says. */
    TEST,
    /** Like {@link #TEST}, for B == C, and so on. */
    TEST_EQUAL,
    TEST_LESS,
    TEST_AT_MOST,
    /** Checks the counter, limit and step from register b on, and goes to a. */
    FOR_START,
    /** Steps the counter at b. Within the limit, copies it to the loop's variable and goes back to a. */
    FOR_NEXT,
    /** Calls the iterator at b for c variables. Unless the first is nil, goes back to a. */
    FOR_EACH,
    /** Calls A with the b registers after it, and keeps c results from a on. */
    CALL,
    /** Like {@link #CALL}, in place of the running function. */
    TAIL_CALL,
    /** Returns the b registers from a on. */
    RETURN,
    /** Copies b extra arguments to the registers from a on. */
    VARARGS,
    /** A = the extra arguments as a table. */
    ARG_TABLE,
    /** A = a closure of inner function b. */
    CLOSURE
}
