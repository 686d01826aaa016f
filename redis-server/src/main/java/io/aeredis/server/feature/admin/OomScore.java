package io.aeredis.server.feature.admin;

import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.Collectors;

/** Tells Linux how readily it may kill this process when the machine runs out of memory. */
final class OomScore {
    private static final Path FILE = Path.of("/proc/self/oom_score_adj");
    private static final int MAX_SCORE = 1000;

    private enum Mode {
        NO,
        YES,
        RELATIVE,
        ABSOLUTE
    }

    private final Setting<Mode> mode;
    private final Setting<List<Integer>> values;
    private final Log log;

    /** The score that the process had before, while it has another. */
    private OptionalInt original = OptionalInt.empty();

    private OomScore(Config config, Log log) {
        this.log = log;
        mode = config.setting("oom-score-adj", SettingTypes.oneOf(Mode.class), "no")
                .describedAs(
                        "Whether Linux's OOM score is adjusted: by the value (yes, relative), or to it (absolute).");
        SettingType<List<Integer>> type = SettingType.ofWords(
                "three integers, -2000 to 2000",
                OomScore::parse,
                scores -> scores.stream().map(String::valueOf).collect(Collectors.joining(" ")));
        values = config.setting("oom-score-adj-values", type, "0 200 800")
                .describedAs("The adjustments for a master, a replica and a child process. Only the first is used.");
    }

    static void install(FeatureContext context) {
        OomScore score = new OomScore(context.config(), context.log());
        score.mode.onChange(unused -> score.change());
        score.values.onChange(unused -> score.change());
        context.lifecycle().onStart(Lifecycle.Phase.CONFIGURE, score::apply);
    }

    private static List<Integer> parse(List<String> words) {
        if (words.size() != 3) {
            throw new ConfigException("wrong number of arguments");
        }
        if (!words.stream()
                .allMatch(word -> word.matches("[-+]?\\d{1,4}") && Math.abs(Integer.parseInt(word)) <= 2 * MAX_SCORE)) {
            throw new ConfigException("Invalid oom-score-adj-values, elements must be between -2000 and 2000.");
        }
        return words.stream().map(Integer::valueOf).toList();
    }

    private void change() {
        if (!apply()) {
            throw new ConfigException("Failed to set current oom_score_adj. Check server logs.");
        }
    }

    private boolean apply() {
        try {
            if (mode.get() != Mode.NO) {
                int before = original.isPresent()
                        ? original.getAsInt()
                        : Integer.parseInt(Files.readString(FILE).strip());
                write(values.get().get(0) + (mode.get() == Mode.ABSOLUTE ? 0 : before));
                original = OptionalInt.of(before);
            } else if (original.isPresent()) {
                write(original.getAsInt());
                original = OptionalInt.empty();
            }
            return true;
        } catch (IOException e) {
            log.warning("Unable to write oom_score_adj: " + e.getMessage());
            return false;
        }
    }

    private static void write(int score) throws IOException {
        Files.writeString(FILE, Math.max(-MAX_SCORE, Math.min(score, MAX_SCORE)) + "\n", StandardOpenOption.WRITE);
    }
}
