package io.aeredis.server.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Reads the redis.conf format, in UTF-8 or UTF-16 and with any line ending. */
public final class ConfigFile {
    private static final int MAX_INCLUDE_DEPTH = 16;
    private static final String BYTE_ORDER_MARK = Utf8.toWire("\uFEFF");

    private ConfigFile() {}

    public static List<Directive> read(Path file) {
        return read(file, 0);
    }

    public static List<Directive> parse(byte[] content, String source) {
        return parse(content, source, 0);
    }

    private static List<Directive> read(Path file, int depth) {
        try {
            return parse(Files.readAllBytes(file), file.toString(), depth);
        } catch (NoSuchFileException | AccessDeniedException e) {
            String cause = e instanceof NoSuchFileException ? "No such file or directory" : "Permission denied";
            throw new ConfigException("Fatal error, can't open config file '" + file + "': " + cause, e);
        } catch (IOException e) {
            throw new ConfigException("Fatal error, can't open config file '" + file + "': " + e.getMessage(), e);
        }
    }

    private static List<Directive> parse(byte[] content, String source, int depth) {
        List<Directive> directives = new ArrayList<>();
        int number = 0;
        for (String line : decode(content).lines().toList()) {
            String origin = source + ", line " + ++number;
            List<String> words = line.stripLeading().startsWith("#") ? List.of() : Directive.split(line, origin);
            if (words.isEmpty()) {
                continue;
            }
            Directive directive = new Directive(words.get(0), words.subList(1, words.size()), origin);
            directives.addAll(directive.name().equals("include") ? include(directive, depth) : List.of(directive));
        }
        return directives;
    }

    static List<Directive> include(Directive directive, int depth) {
        if (directive.words().size() != 1) {
            throw directive.failure("wrong number of arguments");
        }
        if (depth == MAX_INCLUDE_DEPTH) {
            throw directive.failure("files include each other in a circle");
        }
        return read(SettingTypes.path().parse(directive.words()), depth + 1);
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
