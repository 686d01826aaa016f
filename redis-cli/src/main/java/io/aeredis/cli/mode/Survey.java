package io.aeredis.cli.mode;

import java.io.IOException;
import java.util.List;

/** Looks at every key, and reports on them. */
interface Survey {
    /** What it finds, for the opening lines. */
    String subject();

    /** Looks at some keys, starting any line that it prints with the prefix. Returns how many still existed. */
    int examine(List<String> keys, String prefix) throws IOException;

    void summarize();
}
