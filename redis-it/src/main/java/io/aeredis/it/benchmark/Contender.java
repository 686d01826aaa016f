package io.aeredis.it.benchmark;

import java.nio.file.Path;

/** A server program, and what has been measured on it. */
record Contender(Path program, Figures figures) {}
