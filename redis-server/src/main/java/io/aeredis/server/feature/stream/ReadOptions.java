package io.aeredis.server.feature.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Wait;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;

/** The options of XREAD and XREADGROUP, and where their keys and ids are. */
final class ReadOptions {
    static final long NO_WAIT = -1;

    long limit = Long.MAX_VALUE;
    long timeoutMillis = NO_WAIT;
    Slice group;
    Slice consumer;
    boolean noAck;
    int firstKey;
    int keyCount;

    ReadOptions(Call call, boolean grouped) {
        Options options = call.options(1);
        while (!options.accept("STREAMS", 1)) {
            if (options.accept("BLOCK", 1)) {
                timeoutMillis = readTimeout(call, options.nextIndex());
            } else if (options.accept("COUNT", 1)) {
                long count = options.nextInteger();
                limit = count > 0 ? count : Long.MAX_VALUE;
            } else if (options.accept("GROUP", 2)) {
                requireGrouped(grouped, "GROUP");
                group = options.next();
                consumer = options.next();
            } else if (options.accept("NOACK")) {
                requireGrouped(grouped, "NOACK");
                noAck = true;
            } else {
                throw ReplyError.syntax();
            }
        }
        if (options.remaining() % 2 != 0) {
            throw ReplyError.of("Unbalanced '" + call.command().name() + "' list of streams: for each stream key an ID"
                    + " or '" + (grouped ? '>' : '$') + "' must be specified.");
        }
        if (grouped && group == null) {
            throw ReplyError.of("Missing GROUP option for XREADGROUP");
        }
        firstKey = options.position();
        keyCount = options.remaining() / 2;
    }

    /** Hands over the positions of the keys. A group or a consumer may be spelled like STREAMS. */
    static void findKeys(Arguments request, IntConsumer keys) {
        int at = 1;
        while (at < request.count() && !request.get(at).is("STREAMS")) {
            at += request.get(at).is("GROUP") ? 3 : 1;
        }
        int first = at + 1;
        IntStream.range(first, first + (request.count() - first) / 2).forEach(keys);
    }

    /** Returns the index of the id that goes with the nth key. */
    int idIndex(int n) {
        return firstKey + keyCount + n;
    }

    private static long readTimeout(Call call, int index) {
        if (call.client().is(ClientFlag.SCRIPT)) {
            throw ReplyError.of(call.arg(0) + " command is not allowed with BLOCK option from scripts");
        }
        return Wait.readMillis(call, index);
    }

    private static void requireGrouped(boolean grouped, String option) {
        if (!grouped) {
            throw ReplyError.of("The " + option + " option is only supported by XREADGROUP. You called XREAD instead.");
        }
    }
}
