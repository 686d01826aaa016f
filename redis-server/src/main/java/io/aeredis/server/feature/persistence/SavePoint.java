package io.aeredis.server.feature.persistence;

import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.SettingType;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A rule for saving unasked: after so many seconds, if there have been so many changes. */
record SavePoint(long seconds, long changes) {
    /** Several {@code save} lines in one file add up, and an empty one drops those before it. */
    static SettingType<List<SavePoint>> listType() {
        return SettingType.<List<SavePoint>>ofWords("pairs of seconds and changes", SavePoint::parse, SavePoint::format)
                .accumulating((earlier, later) -> later.isEmpty()
                        ? later
                        : Stream.concat(earlier.stream(), later.stream()).toList());
    }

    private static List<SavePoint> parse(List<String> words) {
        if (words.size() % 2 != 0 || !words.stream().allMatch(word -> word.matches("\\d{1,15}"))) {
            throw new ConfigException("Invalid save parameters");
        }
        return IntStream.range(0, words.size() / 2)
                .mapToObj(pair ->
                        new SavePoint(Long.parseLong(words.get(2 * pair)), Long.parseLong(words.get(2 * pair + 1))))
                .toList();
    }

    private static String format(List<SavePoint> points) {
        StringJoiner text = new StringJoiner(" ");
        points.forEach(point -> text.add(point.seconds() + " " + point.changes()));
        return text.toString();
    }
}
