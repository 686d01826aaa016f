package io.aeredis.server.lua.library;

import io.aeredis.server.lua.value.LuaBoolean;
import io.aeredis.server.lua.value.LuaNumber;
import io.aeredis.server.lua.value.LuaString;
import io.aeredis.server.lua.value.LuaTable;
import io.aeredis.server.lua.value.LuaUserdata;
import io.aeredis.server.lua.value.LuaValue;
import io.aeredis.server.lua.value.NumberText;
import io.aeredis.server.lua.vm.NativeCall;
import java.util.List;
import java.util.function.Consumer;

/** The table {@code cjson}, as Lua CJSON 2.1.0 defines it, and the settings that its functions change. */
final class JsonLibrary {
    /** Encoding and decoding recurse, so this holds whatever a script sets. */
    static final int DEEPEST = 5000;

    private static final int OFF = 0;
    private static final int ON = 1;
    private static final List<String> SWITCH_WORDS = List.of("off", "on", "null");

    /** A number, or a switch whose value is the index of its word. */
    static final class Option {
        int value;
        private final int min;
        private final int max;
        private final boolean isSwitch;

        private Option(int value, int min, int max, boolean isSwitch) {
            this.value = value;
            this.min = min;
            this.max = max;
            this.isSwitch = isSwitch;
        }

        boolean isOff() {
            return value == OFF;
        }

        boolean isOn() {
            return value == ON;
        }

        private void set(NativeCall call, int index) {
            int given;
            if (!isSwitch) {
                given = call.integer(index);
                call.check(given >= min && given <= max, 1, "expected integer between " + min + " and " + max);
            } else if (call.get(index) instanceof LuaBoolean truth) {
                given = LuaValue.isTrue(truth) ? ON : OFF;
            } else {
                given = SWITCH_WORDS.indexOf(call.string(index).toString());
                call.check(given >= min && given <= max, index, "invalid option '" + call.string(index) + "'");
            }
            value = given;
        }

        private LuaValue shown() {
            if (!isSwitch) {
                return new LuaNumber(value);
            }
            return value <= ON ? LuaBoolean.of(isOn()) : LuaString.of(SWITCH_WORDS.get(value));
        }
    }

    final Option convertsSparse = new Option(OFF, OFF, ON, true);
    final Option sparseRatio = new Option(2, 0, Integer.MAX_VALUE, false);
    final Option sparseSafeLength = new Option(10, 0, Integer.MAX_VALUE, false);
    final Option encodeDepth = new Option(1000, 1, Integer.MAX_VALUE, false);
    final Option decodeDepth = new Option(1000, 1, Integer.MAX_VALUE, false);
    final Option precision = new Option(NumberText.PRECISION, 1, NumberText.PRECISION, false);
    final Option encodesInvalidNumbers = new Option(OFF, OFF, SWITCH_WORDS.size() - 1, true);
    final Option decodesInvalidNumbers = new Option(ON, OFF, ON, true);

    private JsonLibrary() {}

    static LuaTable open() {
        JsonLibrary settings = new JsonLibrary();
        return new Library()
                .add("encode", call -> call.returns(new JsonEncoder(call, settings).encode(onlyArgument(call))))
                .add("decode", call -> {
                    onlyArgument(call);
                    call.returns(new JsonDecoder(call, settings, call.string(1)).decode());
                })
                .add(
                        "encode_sparse_array",
                        accessor(settings.convertsSparse, settings.sparseRatio, settings.sparseSafeLength))
                .add("encode_max_depth", accessor(settings.encodeDepth))
                .add("decode_max_depth", accessor(settings.decodeDepth))
                .add("encode_number_precision", accessor(settings.precision))
                .add("encode_keep_buffer", accessor(new Option(ON, OFF, ON, true)))
                .add("encode_invalid_numbers", accessor(settings.encodesInvalidNumbers))
                .add("decode_invalid_numbers", accessor(settings.decodesInvalidNumbers))
                .add("new", call -> call.returns(open()))
                .set("null", LuaUserdata.NULL)
                .set("_NAME", "cjson")
                .set("_VERSION", "2.1.0")
                .table();
    }

    private static LuaValue onlyArgument(NativeCall call) {
        call.check(call.count() == 1, 1, "expected 1 argument");
        return call.get(1);
    }

    /** Returns a function that sets those of the options that it is given, and returns them all. */
    private static Consumer<NativeCall> accessor(Option... options) {
        return call -> {
            call.check(call.count() <= options.length, options.length + 1, "found too many arguments");
            for (int i = 0; i < options.length; i++) {
                if (!call.isNil(i + 1)) {
                    options[i].set(call, i + 1);
                }
                call.returns(options[i].shown());
            }
        };
    }
}
