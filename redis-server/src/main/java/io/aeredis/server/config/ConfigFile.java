package io.aeredis.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.regex.PatternSyntaxException;

/** Reads the redis.conf format, in UTF-8 or UTF-16 and with any line ending, and follows its includes. */
public final class ConfigFile {
    static final String INCLUDE = "include";

    private static final int MAX_INCLUDE_DEPTH = 16;
    private static final String BYTE_ORDER_MARK = Utf8.toWire("\uFEFF");

    private final List<Directive> directives = new ArrayList<>();

    /** Redis changes its working directory at a {@code dir} line, so later includes are relative to that. */
    private Path folder = Path.of("");

    private int depth;

    ConfigFile() {}

    public static List<Directive> read(Path file) {
        ConfigFile reader = new ConfigFile();
        reader.addFile(file);
        return reader.directives;
    }

    public static List<Directive> parse(byte[] content, String source) {
        ConfigFile reader = new ConfigFile();
        reader.addContent(content, source);
        return reader.directives;
    }

    List<Directive> directives() {
        return directives;
    }

    void addFile(Path file) {
        try {
            addContent(Files.readAllBytes(file), file.toString());
        } catch (IOException e) {
            throw new ConfigException("Fatal error, can't open config file '" + file + "': " + causeOf(e), e);
        }
    }

    void addContent(byte[] content, String source) {
        int number = 0;
        for (String line : lines(content)) {
            parseLine(line, source + ", line " + ++number).ifPresent(this::add);
        }
    }

    void add(Directive directive) {
        if (directive.name().equals(INCLUDE)) {
            include(directive);
            return;
        }
        if (directive.name().equals("dir") && directive.words().size() == 1) {
            folder = pathOf(directive);
        }
        directives.add(directive);
    }

    /** Returns nothing for a comment or a blank line. */
    static Optional<Directive> parseLine(String line, String origin) {
        List<String> words = line.stripLeading().startsWith("#") ? List.of() : Directive.split(line, origin);
        return words.stream().findFirst().map(name -> new Directive(name, words.subList(1, words.size()), origin));
    }

    /** Returns the lines of a file as wire text, whatever its encoding and line endings. */
    public static List<String> lines(byte[] content) {
        return decode(content).lines().toList();
    }

    public static String causeOf(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return "No such file or directory";
        }
        return failure instanceof AccessDeniedException ? "Permission denied" : failure.getMessage();
    }

    private Path pathOf(Directive directive) {
        try {
            return folder.resolve(SettingTypes.path().parse(directive.words()));
        } catch (ConfigException e) {
            throw directive.failure(e.getMessage());
        }
    }

    private void include(Directive directive) {
        if (++depth > MAX_INCLUDE_DEPTH) {
            throw directive.failure("files include each other in a circle");
        }
        Path name = pathOf(directive);
        try {
            for (Path file : hasWildcard(directive.words().get(0)) ? matches(name.toAbsolutePath()) : List.of(name)) {
                addContent(Files.readAllBytes(file), file.toString());
            }
        } catch (IOException e) {
            throw directive.failure("can't open config file '" + name + "': " + causeOf(e));
        } catch (PatternSyntaxException e) {
            throw directive.failure("bad pattern: " + e.getDescription());
        }
        depth--;
    }

    private static boolean hasWildcard(String name) {
        return name.contains("*") || name.contains("?") || name.contains("[");
    }

    /** Expands wildcards as a shell does: in any part of the path, in sorted order, and passing over hidden files. */
    private static List<Path> matches(Path pattern) throws IOException {
        if (!hasWildcard(pattern.toString())) {
            return Files.exists(pattern) ? List.of(pattern) : List.of();
        }
        String name = pattern.getFileName().toString();
        List<Path> found = new ArrayList<>();
        for (Path parent : matches(pattern.getParent())) {
            if (Files.isDirectory(parent)) {
                try (DirectoryStream<Path> entries = Files.newDirectoryStream(parent, name)) {
                    entries.forEach(found::add);
                }
            }
        }
        found.removeIf(path -> path.getFileName().toString().startsWith(".") && !name.startsWith("."));
        Collections.sort(found);
        return found;
    }

    /** A config file starts with an ASCII character, so UTF-16 shows by its zero byte even without a mark. */
    private static String decode(byte[] content) {
        int firstTwo = content.length < 2 ? -1 : (content[0] & 0xff) << 8 | (content[1] & 0xff);
        String wire;
        if (firstTwo == 0xfffe || (firstTwo > 0 && content[1] == 0)) {
            wire = Utf8.toWire(new String(content, UTF_16LE));
        } else if (firstTwo == 0xfeff || (firstTwo > 0 && content[0] == 0)) {
            wire = Utf8.toWire(new String(content, UTF_16BE));
        } else {
            wire = new String(content, ISO_8859_1);
        }
        return wire.startsWith(BYTE_ORDER_MARK) ? wire.substring(BYTE_ORDER_MARK.length()) : wire;
    }
}
