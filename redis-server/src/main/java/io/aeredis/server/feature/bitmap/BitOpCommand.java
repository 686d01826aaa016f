package io.aeredis.server.feature.bitmap;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bitmap.BitOperation;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** BITOP. */
final class BitOpCommand {
    private static final KeyEvent SET = EventClass.STRING.event("set");
    private static final int DESTINATION = 2;
    private static final int FIRST_SOURCE = 3;

    private BitOpCommand() {}

    static void declare(CommandGroup commands) {
        commands.add("bitop", -4, "<AND | OR | XOR | NOT | DIFF | DIFF1 | ANDOR | ONE> destkey key [key ...]")
                .write()
                .denyOom()
                .key(DESTINATION, OW, UPDATE)
                .keys(FIRST_SOURCE, -1, 1, RO, ACCESS)
                .summary("Combines strings bit by bit, and stores the result.")
                .runs(BitOpCommand::run);
    }

    private static void run(Call call) {
        BitOperation operation = call.options(1).next(BitOperation.class);
        Slice[] sources = new Slice[call.argCount() - FIRST_SOURCE];
        checkSourceCount(operation, sources.length);
        int length = 0;
        for (int i = 0; i < sources.length; i++) {
            sources[i] = Bitmaps.read(call, FIRST_SOURCE + i);
            length = Math.max(length, sources[i].length());
        }
        if (length > 0) {
            StringValue result = call.keyspace().draft(StringValue.class);
            operation.apply(sources, result.edit(length));
            call.store(DESTINATION, result, SET);
            if (isUnknownToRedis7(operation)) {
                call.propagate("SET").add(call.arg(DESTINATION)).add(result.bytes());
            }
        } else {
            deleteDestination(call, operation);
        }
        call.reply().integer(length);
    }

    private static void deleteDestination(Call call, BitOperation operation) {
        Entry replaced = call.database().write(call.arg(DESTINATION));
        if (replaced != null) {
            call.delete(replaced);
            if (isUnknownToRedis7(operation)) {
                call.propagate("DEL").add(call.arg(DESTINATION));
            }
        }
    }

    private static void checkSourceCount(BitOperation operation, int count) {
        if (operation == BitOperation.NOT && count > 1) {
            throw ReplyError.of("BITOP NOT must be called with a single source key.");
        }
        boolean comparesFirstWithOthers =
                operation == BitOperation.DIFF || operation == BitOperation.DIFF1 || operation == BitOperation.ANDOR;
        if (comparesFirstWithOthers && count < 2) {
            throw ReplyError.of("BITOP " + operation + " must be called with at least two source keys.");
        }
    }

    private static boolean isUnknownToRedis7(BitOperation operation) {
        return switch (operation) {
            case AND, OR, XOR, NOT -> false;
            case DIFF, DIFF1, ANDOR, ONE -> true;
        };
    }
}
