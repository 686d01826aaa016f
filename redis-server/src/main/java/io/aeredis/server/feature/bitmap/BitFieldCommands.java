package io.aeredis.server.feature.bitmap;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.bitmap.BitField;
import io.aeredis.ds.bitmap.BitField.Overflow;
import io.aeredis.ds.bitmap.Bits;
import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;

/** BITFIELD and BITFIELD_RO. All steps are read and checked before the first one runs. */
final class BitFieldCommands {
    private static final String BAD_TYPE =
            "Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.";

    private enum Action {
        GET,
        SET,
        INCRBY
    }

    private record Step(Action action, BitField field, long operand, Overflow overflow) {}

    private final Bitmaps bitmaps;

    BitFieldCommands(Bitmaps bitmaps) {
        this.bitmaps = bitmaps;
    }

    void declare(CommandGroup commands) {
        commands.add(
                        "bitfield",
                        -2,
                        "key [GET encoding offset | SET encoding offset value | INCRBY encoding offset increment"
                                + " | OVERFLOW <WRAP | SAT | FAIL> ...]")
                .write()
                .denyOom()
                .key(1, RW, ACCESS, UPDATE, KeyFlag.VARIABLE_FLAGS)
                .keyUseDecidedBy(BitFieldCommands::keyUse)
                .summary("Reads, sets and increments integers of any width inside a string.")
                .runs(call -> run(call, true));
        commands.add("bitfield_ro", -2, "key [GET encoding offset ...]")
                .readOnly()
                .fast()
                .key(1, RO, ACCESS)
                .summary("Reads integers of any width inside a string.")
                .runs(call -> run(call, false));
    }

    private void run(Call call, boolean mayWrite) {
        List<Step> steps = readSteps(call.options(2));
        int writtenLength = 0;
        for (Step step : steps) {
            if (step.action() != Action.GET) {
                writtenLength =
                        Math.max(writtenLength, Bits.bytesToHold(step.field().lastBit()));
            }
        }
        if (writtenLength == 0) {
            Slice bytes = Bitmaps.read(call, 1);
            call.reply().array(steps.size());
            steps.forEach(step -> call.reply().integer(step.field().read(bytes)));
        } else if (mayWrite) {
            write(call, steps, writtenLength);
        } else {
            throw ReplyError.of("BITFIELD_RO only supports the GET subcommand");
        }
    }

    private static void write(Call call, List<Step> steps, int minLength) {
        StringValue string = call.writeOrCreate(1, StringValue.class);
        boolean grows = string.length() < minLength;
        ByteRegion content = string.edit(minLength);
        int changes = 0;
        call.reply().array(steps.size());
        for (Step step : steps) {
            BitField field = step.field();
            long old = field.read(string.bytes());
            OptionalLong result = switch (step.action()) {
                case GET -> OptionalLong.of(old);
                case SET -> field.fit(step.operand(), step.overflow());
                case INCRBY -> field.add(old, step.operand(), step.overflow());
            };
            if (result.isEmpty()) {
                call.reply().nil();
                continue;
            }
            call.reply().integer(step.action() == Action.SET ? old : result.getAsLong());
            if (step.action() != Action.GET && (grows || result.getAsLong() != old)) {
                field.write(content, result.getAsLong());
                changes++;
            }
        }
        // The string has grown even if every write was refused, and replicas must learn of that.
        if (changes > 0 || grows) {
            call.changed(string, Bitmaps.SETBIT, Math.max(changes, 1));
        }
    }

    private List<Step> readSteps(Options options) {
        List<Step> steps = new ArrayList<>();
        Overflow overflow = Overflow.WRAP;
        while (options.hasNext()) {
            if (options.accept("overflow", 1)) {
                overflow = readOverflow(options);
            } else if (options.accept("get", 2)) {
                steps.add(new Step(Action.GET, readField(options), 0, overflow));
            } else if (options.accept("set", 3)) {
                steps.add(new Step(Action.SET, readField(options), options.nextInteger(), overflow));
            } else if (options.accept("incrby", 3)) {
                steps.add(new Step(Action.INCRBY, readField(options), options.nextInteger(), overflow));
            } else {
                throw ReplyError.syntax();
            }
        }
        return steps;
    }

    private BitField readField(Options options) {
        Slice type = options.next();
        boolean signed = startsWith(type, 'i');
        long width = signed || startsWith(type, 'u') ? Longs.parse(afterPrefix(type)) : 0;
        if (width < 1 || width > BitField.maxWidth(signed)) {
            throw ReplyError.of(BAD_TYPE);
        }
        Slice offset = options.next();
        long bit = startsWith(offset, '#')
                ? bitmaps.parseOffset(afterPrefix(offset), (int) width)
                : bitmaps.parseOffset(offset, 1);
        return new BitField(signed, (int) width, bit);
    }

    private static Overflow readOverflow(Options options) {
        Overflow overflow = options.accept(Overflow.class);
        if (overflow == null) {
            throw ReplyError.of("Invalid OVERFLOW type specified");
        }
        return overflow;
    }

    private static boolean startsWith(Slice word, char prefix) {
        return !word.isEmpty() && word.at(0) == prefix;
    }

    private static Slice afterPrefix(Slice word) {
        return word.sub(1, word.length());
    }

    /** Whatever is not plainly a read counts as a write. */
    private static Set<KeyFlag> keyUse(Arguments request) {
        int at = 2;
        while (at < request.count()
                && (request.get(at).is("GET") || request.get(at).is("OVERFLOW"))) {
            at += request.get(at).is("GET") ? 3 : 2;
        }
        return at == request.count() ? EnumSet.of(RO, ACCESS) : EnumSet.of(RW, ACCESS, UPDATE);
    }
}
