package io.aeredis.server.dispatch;

import io.aeredis.server.command.ReplyError;
import io.aeredis.server.info.Counter;
import io.aeredis.server.info.Info;
import java.util.Map;
import java.util.TreeMap;

/** Counts error replies by their code. */
final class ErrorStats {
    /** Codes can come from scripts, so there must be a bound. */
    private static final int MAX_CODES = 128;

    private final Map<String, Long> byCode = new TreeMap<>();
    private final Counter total;

    ErrorStats(Info info) {
        total = info.counter("total_error_replies");
        info.onReset(byCode::clear);
        info.add(
                "errorstats",
                fields -> byCode.forEach((code, count) ->
                        fields.put("errorstat_" + code.replaceAll("[#:\\r\\n]", "_"), "count=" + count)));
    }

    void record(ReplyError error) {
        if (error.isCounted()) {
            return;
        }
        total.increment();
        if (byCode.size() < MAX_CODES || byCode.containsKey(error.code())) {
            byCode.merge(error.code(), 1L, Long::sum);
        }
    }
}
