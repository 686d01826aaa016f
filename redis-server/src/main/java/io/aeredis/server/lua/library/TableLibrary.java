package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaFunction;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.Arrays;
import java.util.function.BiPredicate;
import java.util.function.IntUnaryOperator;

/** The table {@code table}. */
final class TableLibrary {
    private TableLibrary() {}

    static LuaTable open() {
        return new Library()
                .add("insert", TableLibrary::insert)
                .add("remove", TableLibrary::remove)
                .add("concat", TableLibrary::concat)
                .add("sort", TableLibrary::sort)
                .add("getn", call -> call.returns(call.table(1).length()))
                .add("maxn", TableLibrary::largestKey)
                .add("foreach", call -> visit(call, call.table(1)::next))
                .add("foreachi", call -> {
                    LuaTable table = call.table(1);
                    int length = table.length();
                    visit(call, key -> key < Math.min(length, table.length()) ? key + 1 : 0);
                })
                .add("setn", call -> {
                    throw call.error("'setn' is obsolete");
                })
                .table();
    }

    private static void insert(NativeCall call) {
        LuaTable table = call.writableTable(1);
        if (call.count() == 2) {
            table.add(call.get(2));
            return;
        }
        if (call.count() != 3) {
            throw call.error("wrong number of arguments to 'insert'");
        }
        int key = call.integer(2);
        if (key >= 1 && key <= table.length()) {
            call.lua().spend(table.length() - key);
            table.insert(key, call.get(3));
            return;
        }
        for (int moved = table.length(); moved >= key && moved > Integer.MIN_VALUE; moved--) {
            call.lua().step();
            table.put(moved + 1, table.get(moved));
        }
        table.put(key, call.get(3));
    }

    private static void remove(NativeCall call) {
        LuaTable table = call.writableTable(1);
        int key = call.integer(2, table.length());
        if (key >= 1 && key <= table.length()) {
            call.lua().spend(table.length() - key);
            call.returns(table.remove(key));
        }
    }

    private static void concat(NativeCall call) {
        LuaString separator = call.isNil(2) ? LuaString.EMPTY : call.string(2);
        LuaTable table = call.table(1);
        int last = call.integer(4, table.length());
        Buffer joined = new Buffer(call.lua());
        for (long key = call.integer(3, 1); key <= last; key++) {
            LuaValue value = table.get((int) key);
            LuaString part = LuaValue.asString(value);
            if (part == null) {
                throw call.error(
                        "invalid value (" + LuaValue.typeOf(value) + ") at index " + key + " in table for 'concat'");
            }
            call.lua().step();
            joined.add(part).add(key < last ? separator : LuaString.EMPTY);
        }
        call.returns(joined.finish());
    }

    private static void largestKey(NativeCall call) {
        LuaTable table = call.table(1);
        double largest = 0;
        for (int cursor = table.next(0); cursor != 0; cursor = table.next(cursor)) {
            call.lua().step();
            if (table.key(cursor) instanceof LuaNumber key) {
                largest = Math.max(largest, key.value());
            }
        }
        call.returns(largest);
    }

    private static void visit(NativeCall call, IntUnaryOperator next) {
        LuaTable table = call.table(1);
        LuaFunction visitor = call.function(2);
        for (int cursor = next.applyAsInt(0); cursor != 0; cursor = next.applyAsInt(cursor)) {
            LuaValue result = call.call(visitor, table.key(cursor), table.value(cursor));
            if (result != null) {
                call.returns(result);
                return;
            }
        }
    }

    private static void sort(NativeCall call) {
        LuaTable table = call.writableTable(1);
        LuaFunction order = call.isNil(2) ? null : call.function(2);
        LuaValue[] values = new LuaValue[table.length()];
        Arrays.setAll(values, i -> table.get(i + 1));
        mergeSort(values.clone(), values, 0, values.length, (left, right) -> {
            call.lua().step();
            return order == null ? call.isLess(left, right) : LuaValue.isTrue(call.call(order, left, right));
        });
        table.putAll(1, values.length, i -> values[i]);
    }

    /** Sorts a range that both arrays hold into the target. Unlike the JDK's sort, it takes any order function. */
    private static void mergeSort(
            LuaValue[] source, LuaValue[] target, int from, int to, BiPredicate<LuaValue, LuaValue> isLess) {
        if (to - from < 2) {
            return;
        }
        int middle = (from + to) >>> 1;
        mergeSort(target, source, from, middle, isLess);
        mergeSort(target, source, middle, to, isLess);
        int left = from;
        int right = middle;
        for (int at = from; at < to; at++) {
            boolean takesRight = left == middle || (right < to && isLess.test(source[right], source[left]));
            target[at] = source[takesRight ? right++ : left++];
        }
    }
}
