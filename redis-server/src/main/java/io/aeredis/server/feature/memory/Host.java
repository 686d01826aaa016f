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
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");
    private static final Pattern TOTAL = Pattern.compile("MemTotal:\\s*(\\d+) kB");

    private Host() {}

    static OptionalLong residentBytes() {
        return read("/proc/self/status", RESIDENT);
    }

    static OptionalLong totalBytes() {
        return read("/proc/meminfo", TOTAL);
    }

    private static OptionalLong read(String file, Pattern kilobytes) {
        try {
            Matcher match = kilobytes.matcher(Files.readString(Path.of(file), StandardCharsets.ISO_8859_1));
            return match.find() ? OptionalLong.of(Long.parseLong(match.group(1)) * 1024) : OptionalLong.empty();
        } catch (IOException e) {
            return OptionalLong.empty();
        }
    }
}
