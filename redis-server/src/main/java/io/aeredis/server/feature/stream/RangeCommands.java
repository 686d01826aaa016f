package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;

/** Commands that read one stream without waiting. */
final class RangeCommands {
    private final StreamWriter writer;

    RangeCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        commands.add("xlen", 2, "key")
                .readOnly()
                .fast()
                .key(1, RO)
                .summary("Returns the number of entries in a stream.")
                .runs(RangeCommands::length);
        commands.add("xrange", -4, "key start end [COUNT count]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the entries between two ids, oldest first.")
                .runs(call -> range(call, false));
        commands.add("xrevrange", -4, "key end start [COUNT count]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the entries between two ids, newest first.")
                .runs(call -> range(call, true));
    }

    private static void length(Call call) {
        StreamValue stream = call.read(1, StreamValue.class);
        call.reply().integer(stream == null ? 0 : stream.length());
    }

    private void range(Call call, boolean reversed) {
        StreamId low = Ids.rangeStart(call.arg(reversed ? 3 : 2));
        StreamId high = Ids.rangeEnd(call.arg(reversed ? 2 : 3));
        long limit = Long.MAX_VALUE;
        Options options = call.options(4);
        while (options.accept("COUNT", 1)) {
            limit = options.nextInteger();
        }
        options.expectEnd();
        StreamValue stream = call.read(1, StreamValue.class);
        if (stream == null) {
            call.reply().array(0);
        } else if (limit <= 0) {
            call.reply().nilArray();
        } else {
            writer.entries(call.reply(), reversed ? stream.reverseRange(low, high) : stream.range(low, high), limit);
        }
    }
}
