package io.aeredis.server.feature.memory;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Linux says about memory. Elsewhere there is no answer. */
final class Host {
    private Host() {}

    static OptionalLong residentBytes() {
        return number("/proc/self/status", "VmRSS:\\s*(\\d+) kB", 1024);
    }

    static OptionalLong totalBytes() {
        return number("/proc/meminfo", "MemTotal:\\s*(\\d+) kB", 1024);
    }

    private static OptionalLong number(String file, String pattern, long unit) {
        try {
            Matcher match =
                    Pattern.compile(pattern).matcher(Files.readString(Path.of(file), StandardCharsets.ISO_8859_1));
            return match.find() ? OptionalLong.of(Long.parseLong(match.group(1)) * unit) : OptionalLong.empty();
        } catch (IOException e) {
            return OptionalLong.empty();
        }
    }
}
