package io.aeredis.server.feature.observe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.server.info.Info;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/** The CPU section of INFO. It is empty on a system without /proc. */
final class CpuFigures {
    private static final double TICKS_PER_SECOND = 100;
    /** In /proc/self/stat, counted from the field after the program's name. The system's ticks follow the user's. */
    private static final int OWN_TICKS_FIELD = 11;

    private static final int CHILDREN_TICKS_FIELD = 13;

    private CpuFigures() {}

    static void describe(Info.Fields fields) {
        readStat("self").ifPresent(stat -> {
            putTimes(fields, "", stat, OWN_TICKS_FIELD);
            putTimes(fields, "_children", stat, CHILDREN_TICKS_FIELD);
        });
        readStat("thread-self").ifPresent(stat -> putTimes(fields, "_main_thread", stat, OWN_TICKS_FIELD));
    }

    private static Optional<String[]> readStat(String whose) {
        try {
            String line = Files.readString(Path.of("/proc", whose, "stat"), ISO_8859_1);
            return Optional.of(line.substring(line.lastIndexOf(')') + 2).split(" ", -1));
        } catch (IOException e) {
            return Optional.empty();
        }
    }

    private static void putTimes(Info.Fields fields, String suffix, String[] stat, int userField) {
        fields.put("used_cpu_user" + suffix, seconds(stat[userField]));
        fields.put("used_cpu_sys" + suffix, seconds(stat[userField + 1]));
    }

    private static String seconds(String ticks) {
        return Decimals.fixed(Long.parseLong(ticks) / TICKS_PER_SECOND, 6);
    }
}
