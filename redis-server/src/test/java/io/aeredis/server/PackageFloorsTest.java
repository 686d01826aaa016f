package io.aeredis.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.EventLoop;
import io.aeredis.ds.Storage;
import io.aeredis.persist.SnapshotFormat;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.spi.ToolProvider;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/**
 * Holds the structure: imports only go down the floors, features are strangers to each other, and nothing is circular.
 */
class PackageFloorsTest {
    private static final String SERVER = "io.aeredis.server";
    private static final List<Set<String>> FLOORS = List.of(
            Set.of(".config", ".log", ".info", ".lua"),
            Set.of(".keyspace"),
            Set.of(".client", ".command"),
            Set.of(".dispatch", ".network", ".spi"),
            Set.of(".feature"),
            Set.of(""));
    private static final Pattern EDGE =
            Pattern.compile("^\\s+(io\\.aeredis\\S+)\\s+-> (io\\.aeredis\\S+)", Pattern.MULTILINE);

    private final Map<String, Set<String>> imports = new TreeMap<>();

    @BeforeEach
    void readImports() throws URISyntaxException {
        List<String> arguments = new ArrayList<>(List.of("-verbose:package", "-filter:package"));
        for (Class<?> ofModule : List.of(RedisServer.class, EventLoop.class, Storage.class, SnapshotFormat.class)) {
            arguments.add(Path.of(ofModule.getProtectionDomain()
                            .getCodeSource()
                            .getLocation()
                            .toURI())
                    .toString());
        }
        StringWriter output = new StringWriter();
        PrintWriter writer = new PrintWriter(output);
        assertEquals(
                0,
                ToolProvider.findFirst("jdeps").orElseThrow().run(writer, writer, arguments.toArray(String[]::new)),
                output::toString);
        EDGE.matcher(output.toString())
                .results()
                .forEach(edge -> imports.computeIfAbsent(edge.group(1), unused -> new TreeSet<>())
                        .add(edge.group(2)));
        assertTrue(imports.get(SERVER + ".dispatch").contains(SERVER + ".command"), "jdeps was not understood");
    }

    @Test
    void noImportGoesUpOrFromFeatureToFeature() {
        List<String> faults = new ArrayList<>();
        imports.forEach((from, targets) -> targets.stream()
                .filter(to -> to.startsWith(SERVER))
                .filter(to -> floorOf(to) > floorOf(from)
                        || (to.startsWith(SERVER + ".feature.")
                                && !featureOf(to).equals(featureOf(from))))
                .forEach(to -> faults.add(from + " -> " + to)));
        assertEquals(List.of(), faults);
    }

    @Test
    void noPackagesImportEachOtherInACircle() {
        // What is left after peeling off the packages that import nothing which is left must lie on or above a circle.
        int before;
        do {
            before = imports.size();
            imports.values().removeIf(targets -> targets.stream().noneMatch(imports::containsKey));
        } while (imports.size() < before);
        assertEquals(Map.of(), imports);
    }

    private static int floorOf(String name) {
        String top = name.substring(SERVER.length()).replaceFirst("^(\\.\\w+).*", "$1");
        return IntStream.range(0, FLOORS.size())
                .filter(floor -> FLOORS.get(floor).contains(top))
                .findAny()
                .orElseThrow(() -> new AssertionError(name + " is on no floor"));
    }

    private static String featureOf(String name) {
        return name.replaceFirst("(\\.feature\\.\\w+).*", "$1");
    }
}
