package io.aeredis.server.feature.bitmap;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.bitmap.Bits;
import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;

/** Commands on single bits and on ranges of them. */
final class BitCommands {
    /** The bits from {@code first} to {@code last}, both included. */
    private record Range(long first, long last) {
        /** Fits positions, which count from the end if negative, to a string. Each stands for {@code unit} bits. */
        static Range within(Slice bytes, long start, long end, int unit) {
            long units = (long) bytes.length() * Byte.SIZE / unit;
            long first = start < 0 ? Math.max(units + start, 0) : Math.min(start, units);
            long last = Math.min(end < 0 ? Math.max(units + end, 0) : end, units - 1);
            return new Range(first * unit, (last + 1) * unit - 1);
        }

        boolean isEmpty() {
            return first > last;
        }
    }

    private final Bitmaps bitmaps;

    BitCommands(Bitmaps bitmaps) {
        this.bitmaps = bitmaps;
    }

    void declare(CommandGroup commands) {
        commands.add("setbit", 4, "key offset value")
                .write()
                .denyOom()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Sets or clears a bit of a string, and returns what it was.")
                .runs(this::set);
        commands.add("getbit", 3, "key offset")
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary("Returns a bit of a string.")
                .runs(this::get);
        commands.add("bitcount", -2, "key [start end [BYTE | BIT]]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Counts the bits that are set in a string, or in a part of it.")
                .runs(call -> call.reply().integer(count(call)));
        commands.add("bitpos", -3, "key bit [start [end [BYTE | BIT]]]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Finds the first bit that is set, or the first that is clear.")
                .runs(call -> call.reply().integer(find(call)));
    }

    private void set(Call call) {
        long bit = bitmaps.parseOffset(call.arg(2), 1);
        boolean value = call.args().integer(3, 0, 1, "bit is not an integer or out of range") == 1;
        StringValue string = call.writeOrCreate(1, StringValue.class);
        int oldLength = string.length();
        ByteRegion content = string.edit(Bits.bytesToHold(bit));
        boolean oldValue = Bits.get(string.bytes(), bit);
        if (oldValue != value) {
            Bits.flip(content, bit);
        }
        if (oldValue != value || string.length() != oldLength) {
            call.changed(string, Bitmaps.SETBIT);
        }
        call.reply().flag(oldValue);
    }

    private void get(Call call) {
        long bit = bitmaps.parseOffset(call.arg(2), 1);
        call.reply().flag(Bits.get(Bitmaps.read(call, 1), bit));
    }

    private static long count(Call call) {
        StringValue string = call.read(1, StringValue.class);
        if (string == null) {
            return 0;
        }
        boolean ranged = call.argCount() > 2;
        if (call.argCount() == 3 || call.argCount() > 5) {
            throw ReplyError.syntax();
        }
        long start = ranged ? call.args().integer(2) : 0;
        long end = ranged ? call.args().integer(3) : -1;
        if (end < start && start < 0) {
            return 0;
        }
        Range range = Range.within(string.bytes(), start, end, readUnit(call, 4));
        return range.isEmpty() ? 0 : Bits.count(string.bytes(), range.first(), range.last());
    }

    private static long find(Call call) {
        long bit = call.args().integer(2);
        if (bit != 0 && bit != 1) {
            throw ReplyError.of("The bit argument must be 1 or 0.");
        }
        StringValue string = call.read(1, StringValue.class);
        if (string == null) {
            return bit == 1 ? Bits.NOT_FOUND : 0;
        }
        call.options(6).expectEnd();
        long start = call.argCount() > 3 ? call.args().integer(3) : 0;
        int unit = readUnit(call, 5);
        boolean hasEnd = call.argCount() > 4;
        Range range = Range.within(string.bytes(), start, hasEnd ? call.args().integer(4) : -1, unit);
        if (range.isEmpty()) {
            return Bits.NOT_FOUND;
        }
        long found = Bits.find(string.bytes(), bit == 1, range.first(), range.last());
        // Without an end, the zeros that follow the string count too.
        return found == Bits.NOT_FOUND && bit == 0 && !hasEnd ? range.last() + 1 : found;
    }

    private static int readUnit(Call call, int index) {
        return index < call.argCount() && call.options(index).nextChoice("bit", "byte") ? 1 : Byte.SIZE;
    }
}
