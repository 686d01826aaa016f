package io.aeredis.server.feature.latency;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.StringJoiner;

/** The texts of LATENCY GRAPH and LATENCY DOCTOR. */
final class SpikeReports {
    private static final int COLUMNS = 80;
    private static final int BAR_ROWS = 4;

    private SpikeReports() {}

    /** Draws a bar for each spike, with its age written downwards beneath it. */
    static String graph(String event, Spikes spikes, long nowSeconds) {
        LongSummaryStatistics millis = spikes.millis();
        StringBuilder text = new StringBuilder(event + " - high " + millis.getMax() + " ms, low " + millis.getMin()
                + " ms (all time high " + spikes.worstMillis() + " ms)\n" + "-".repeat(COLUMNS) + "\n");
        List<String> columns = new ArrayList<>();
        for (Spikes.Spike spike : spikes.all()) {
            int height = 1 + (int) ((BAR_ROWS - 1) * spike.millis() / millis.getMax());
            columns.add(
                    " ".repeat(BAR_ROWS - height) + "#".repeat(height) + " " + age(nowSeconds - spike.epochSeconds()));
        }
        for (int first = 0; first < columns.size(); first += COLUMNS) {
            appendUpright(text, columns.subList(first, Math.min(first + COLUMNS, columns.size())));
        }
        return text.toString();
    }

    static String diagnosis(Map<String, Spikes> byEvent, long thresholdMillis) {
        if (byEvent.isEmpty()) {
            return thresholdMillis == 0
                    ? "Latency monitoring is disabled. Enable it with"
                            + " CONFIG SET latency-monitor-threshold <milliseconds>.\n"
                    : "No event has taken " + thresholdMillis + " ms or more.\n";
        }
        StringJoiner text = new StringJoiner("\n");
        byEvent.forEach((event, spikes) -> text.add(event + ": "
                + spikes.millis().getCount()
                + " latency spikes (average " + Math.round(spikes.millis().getAverage())
                + " ms). Worst all time event " + spikes.worstMillis() + " ms.\n" + advice(event) + "\n"));
        return text.toString();
    }

    private static String advice(String event) {
        return switch (event) {
            case "command" -> "SLOWLOG GET names the commands. Read large collections in parts, as SCAN does.";
            case "fast-command" ->
                "These commands do little, so the process stood still. Look at the collector's time in INFO JVM,"
                        + " and for swapping or a lack of CPU.";
            case "expire-cycle" -> "Expiry runs in short slices, so the process stood still. See INFO JVM.";
            case "eviction-cycle" -> "Lower maxmemory-eviction-tenacity.";
            case "aof-write" -> "The disk is slow or busy. Give the append-only file a disk of its own.";
            case "aof-fsync-always" -> "Replies wait for the disk. If a second may be lost, set appendfsync everysec.";
            case "active-defrag-cycle" -> "Lower active-defrag-max-scan-fields.";
            default -> "LATENCY HISTORY tells when.";
        };
    }

    private static void appendUpright(StringBuilder text, List<String> columns) {
        int rows = columns.stream().mapToInt(String::length).max().orElseThrow();
        for (int row = 0; row < rows; row++) {
            for (String column : columns) {
                text.append(row < column.length() ? column.charAt(row) : ' ');
            }
            text.append('\n');
        }
    }

    private static String age(long seconds) {
        if (seconds < 3600) {
            return seconds < 60 ? seconds + "s" : seconds / 60 + "m";
        }
        return seconds < 86_400 ? seconds / 3600 + "h" : seconds / 86_400 + "d";
    }
}
