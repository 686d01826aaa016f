package io.aeredis.server.feature.string;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.client.Clients;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.string.CommonSubsequence.Run;
import java.util.List;

/** The LCS command. */
final class LcsCommand {
    private final Clients clients;

    LcsCommand(Clients clients) {
        this.clients = clients;
    }

    void declare(CommandGroup commands) {
        commands.add("lcs", -3, "key1 key2 [LEN] [IDX] [MINMATCHLEN length] [WITHMATCHLEN]")
                .readOnly()
                .keys(1, 1, 1, RO, ACCESS)
                .summary("Finds the longest common subsequence of two strings.")
                .runs(this::find);
    }

    private void find(Call call) {
        Slice first = contentOf(call, 1);
        Slice second = contentOf(call, 2);
        boolean onlyLength = false;
        boolean positions = false;
        boolean withRunLengths = false;
        long minRunLength = 0;
        Options options = call.options(3);
        while (options.hasNext()) {
            if (options.accept("LEN")) {
                onlyLength = true;
            } else if (options.accept("IDX")) {
                positions = true;
            } else if (options.accept("WITHMATCHLEN")) {
                withRunLengths = true;
            } else if (options.accept("MINMATCHLEN", 1)) {
                minRunLength = options.nextInteger();
            } else {
                throw ReplyError.syntax();
            }
        }
        if (onlyLength && positions) {
            throw ReplyError.of("If you want both the length and indexes, please just use IDX.");
        }
        if (CommonSubsequence.cells(first, second) > clients.maxBulkLength() / Integer.BYTES) {
            throw ReplyError.of("Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len");
        }
        CommonSubsequence common = new CommonSubsequence(first, second);
        if (positions) {
            replyRuns(call.reply(), common, minRunLength, withRunLengths);
        } else if (onlyLength) {
            call.reply().integer(common.length());
        } else {
            call.reply().bulk(common.bytes());
        }
    }

    private static Slice contentOf(Call call, int keyIndex) {
        Entry entry = call.database().read(call.arg(keyIndex));
        if (entry == null) {
            return new Slice();
        }
        if (entry.value() instanceof StringValue string) {
            return string.bytes();
        }
        throw ReplyError.of("The specified keys must contain string values");
    }

    private static void replyRuns(Reply reply, CommonSubsequence common, long minLength, boolean withLengths) {
        List<Run> runs =
                common.runs().stream().filter(run -> run.length() >= minLength).toList();
        reply.map(2);
        reply.bulk("matches");
        reply.array(runs.size());
        for (Run run : runs) {
            reply.array(withLengths ? 3 : 2);
            replyRange(reply, run.startInFirst(), run.length());
            replyRange(reply, run.startInSecond(), run.length());
            if (withLengths) {
                reply.integer(run.length());
            }
        }
        reply.bulk("len");
        reply.integer(common.length());
    }

    private static void replyRange(Reply reply, long start, long length) {
        reply.array(2);
        reply.integer(start);
        reply.integer(start + length - 1);
    }
}
