package io.aeredis.server.spi;

/** A part of the server, found through {@link java.util.ServiceLoader}. Each server gets instances of its own. */
public interface Feature {
    String name();

    /** Declares the feature's commands, settings, INFO fields, periodic work and listeners. */
    void install(FeatureContext context);
}
