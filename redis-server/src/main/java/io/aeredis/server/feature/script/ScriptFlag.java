package io.aeredis.server.feature.script;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** What a script may declare about itself. */
enum ScriptFlag {
    NO_WRITES,
    ALLOW_OOM,
    ALLOW_STALE,
    NO_CLUSTER,
    ALLOW_CROSS_SLOT_KEYS;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    static Optional<ScriptFlag> labelled(String label) {
        return Arrays.stream(values())
                .filter(flag -> flag.label().equals(label))
                .findAny();
    }
}
