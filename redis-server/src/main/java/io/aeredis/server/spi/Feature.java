package io.aeredis.server.spi;

import java.util.List;

/** A part of the server, found through {@link java.util.ServiceLoader}. Each server gets instances of its own. */
public interface Feature {
    String name();

    /** Declares the feature's commands, settings, INFO fields, periodic work and listeners. */
    void install(FeatureContext context);

    /** Returns the version that MODULE LIST shows for a module. */
    default int version() {
        return 1;
    }

    /** Gives a module the words after its path, before it is installed. Throwing stops the load. */
    default void takeArguments(List<String> arguments) {
        if (!arguments.isEmpty()) {
            throw new IllegalArgumentException("it takes no arguments");
        }
    }
}
