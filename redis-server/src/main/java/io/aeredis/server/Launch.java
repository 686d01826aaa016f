package io.aeredis.server;

import io.aeredis.ae.Clock;
import io.aeredis.server.config.Config;
import io.aeredis.server.log.LogSink;
import io.aeredis.server.spi.Feature;
import java.util.List;

/** Everything that a server is started with. */
record Launch(
        Config config,
        Clock clock,
        LogSink logSink,
        boolean embedded,
        boolean onFreePort,
        List<Feature> additionalFeatures) {}
