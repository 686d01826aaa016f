package io.aeredis.persist.aof;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The list of a log's files: at most one base, then history, then increments.
 *
 * <pre>
 * file appendonly.aof.2.base.rdb seq 2 type b
 * file appendonly.aof.1.base.rdb seq 1 type h
 * file "with spaces.2.incr.aof" seq 2 type i
 * </pre>
 */
record Manifest(Optional<Part> base, List<Part> history, List<Part> increments) {
    /** One file. */
    record Part(String name, long sequence) {}

    static final Manifest EMPTY = new Manifest(Optional.empty(), List.of(), List.of());

    private static final int MAX_LINE_BYTES = 1024;
    private static final int MAX_BYTES = 16 << 20;
    private static final String INVALID = "Invalid AOF manifest file format";

    static Manifest read(Path file) throws IOException {
        if (Files.size(file) > MAX_BYTES) {
            throw new IOException("The AOF manifest " + file + " is too large to be one");
        }
        String text = Files.readString(file, ISO_8859_1);
        try {
            return parse(text);
        } catch (IOException e) {
            throw new IOException("Bad AOF manifest " + file + ": " + e.getMessage(), e);
        }
    }

    /** Reads text that has one char for each byte. */
    static Manifest parse(String text) throws IOException {
        Manifest manifest = new Manifest(Optional.empty(), new ArrayList<>(), new ArrayList<>());
        for (int start = 0, number = 1; start < text.length(); number++) {
            int end = text.indexOf('\n', start);
            try {
                if (text.charAt(start) != '#') {
                    require(end >= 0 || text.length() - start > MAX_LINE_BYTES, INVALID);
                    require(end >= 0 && end - start <= MAX_LINE_BYTES, "The AOF manifest file contains too long line");
                    manifest = manifest.addLine(text.substring(start, end));
                }
            } catch (IOException e) {
                throw new IOException(e.getMessage() + ", at line " + number + ", offset " + start, e);
            }
            start = end < 0 ? text.length() : end + 1;
        }
        require(!manifest.live().isEmpty(), "Found an empty AOF manifest");
        return manifest;
    }

    /** Returns the files that hold the data, in order. */
    List<Part> live() {
        return Stream.concat(base.stream(), increments.stream()).toList();
    }

    boolean lists(String name) {
        return Stream.concat(live().stream(), history.stream())
                .anyMatch(part -> part.name().equals(name));
    }

    Optional<Part> lastIncrement() {
        return increments.isEmpty() ? Optional.empty() : Optional.of(increments.get(increments.size() - 1));
    }

    Manifest withIncrement(Part increment) {
        return new Manifest(
                base,
                history,
                Stream.concat(increments.stream(), Stream.of(increment)).toList());
    }

    /** Returns the list in which all else has become history, the newest first. */
    Manifest rebased(Part newBase, Optional<Part> increment) {
        List<Part> retired = new ArrayList<>(live());
        increment.ifPresent(retired::remove);
        Collections.reverse(retired);
        retired.addAll(history);
        return new Manifest(Optional.of(newBase), retired, increment.stream().toList());
    }

    Manifest withoutHistory() {
        return new Manifest(base, List.of(), increments);
    }

    String text() {
        StringBuilder text = new StringBuilder();
        base.ifPresent(part -> text.append(line(part, 'b')));
        history.forEach(part -> text.append(line(part, 'h')));
        increments.forEach(part -> text.append(line(part, 'i')));
        return text.toString();
    }

    private static String line(Part part, char type) {
        return "file " + ManifestWords.quote(part.name()) + " seq " + part.sequence() + " type " + type + "\n";
    }

    private Manifest addLine(String line) throws IOException {
        List<String> words = ManifestWords.split(line);
        require(words.size() % 2 == 0, INVALID);
        Map<String, String> fields = new HashMap<>();
        for (int i = 0; i < words.size(); i += 2) {
            fields.put(words.get(i).toLowerCase(Locale.ROOT), words.get(i + 1));
        }
        require(fields.keySet().containsAll(Set.of("file", "seq", "type")), INVALID);
        require(fields.get("seq").matches("[1-9][0-9]{0,17}"), INVALID);
        Part part = new Part(fields.get("file"), Long.parseLong(fields.get("seq")));
        require(isPlainName(part.name()), "File can't be a path, just a filename");
        switch (fields.get("type")) {
            case "b" -> {
                require(base.isEmpty(), "Found duplicate base file information");
                return new Manifest(Optional.of(part), history, increments);
            }
            case "h" -> history.add(part);
            case "i" -> {
                require(
                        part.sequence() > lastIncrement().map(Part::sequence).orElse(0L),
                        "Found a non-monotonic sequence number");
                increments.add(part);
            }
            default -> throw new IOException("Unknown AOF file type");
        }
        return this;
    }

    private static boolean isPlainName(String name) {
        try {
            return !name.matches("(?s)\\.{0,2}|.*[/\\\\].*") && Path.of(name).getRoot() == null;
        } catch (InvalidPathException e) {
            return false;
        }
    }

    private static void require(boolean condition, String problem) throws IOException {
        if (!condition) {
            throw new IOException(problem);
        }
    }
}
