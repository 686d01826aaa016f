package io.aeredis.server.feature.observe;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeredis.server.info.Info;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/** Prints INFO with Redis's order of sections and fields. Names that Redis lacks come after those that it has. */
final class InfoText {
    /** The section's title, then its fields. */
    private static final Map<String, List<String>> LAYOUT = readLayout();

    private static final Set<String> ONLY_ON_REQUEST = Set.of("commandstats", "latencystats", "jvm");
    private static final String ONLY_BY_NAME = "debug";
    private static final Set<String> OF_SENTINEL = Set.of("server", "clients", "stats", "cpu", "sentinel");

    private InfoText() {}

    static String of(Info info, List<String> requested, boolean sentinel) {
        Set<String> wanted = new HashSet<>();
        requested.forEach(name -> wanted.add(name.toLowerCase(Locale.ROOT)));
        boolean all = wanted.contains("all") || wanted.contains("everything");
        boolean usual = wanted.isEmpty() || wanted.contains("default");
        Set<String> sections = new LinkedHashSet<>(LAYOUT.keySet());
        sections.addAll(info.sections());
        sections.removeIf(section -> sentinel ? !OF_SENTINEL.contains(section) : section.equals("sentinel"));
        StringJoiner text = new StringJoiner("\r\n");
        for (String section : sections) {
            boolean implied = all || (usual && !ONLY_ON_REQUEST.contains(section));
            if (wanted.contains(section) || (implied && !section.equals(ONLY_BY_NAME))) {
                text.add(section(LAYOUT.getOrDefault(section, List.of(section)), info.read(section)));
            }
        }
        return text.toString();
    }

    private static String section(List<String> layout, Map<String, String> values) {
        StringBuilder text = new StringBuilder("# " + layout.get(0) + "\r\n");
        Set<String> names = new LinkedHashSet<>(layout);
        names.addAll(values.keySet());
        names.retainAll(values.keySet());
        for (String name : names) {
            // Spring reads this as a properties file, in which a backslash escapes.
            text.append((name.split("#", 2)[0] + ":" + values.get(name))
                            .replace('\\', '/')
                            .replace('\r', ' ')
                            .replace('\n', ' '))
                    .append("\r\n");
        }
        return text.toString();
    }

    private static Map<String, List<String>> readLayout() {
        Map<String, List<String>> layout = new LinkedHashMap<>();
        try (InputStream resource = InfoText.class.getResourceAsStream("info-layout.txt")) {
            for (String section :
                    new String(resource.readAllBytes(), UTF_8).substring(1).split("#", -1)) {
                List<String> words = List.of(section.strip().split("\\s+"));
                layout.put(words.get(0).toLowerCase(Locale.ROOT), words);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Collections.unmodifiableMap(layout);
    }
}
