package io.aeredis.server;

import io.aeredis.ae.EventLoop;
import io.aeredis.ds.Storage;
import io.aeredis.ds.ValueType;
import io.aeredis.server.client.Clients;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import io.aeredis.server.network.Listeners;
import io.aeredis.server.network.ReplyTraffic;
import io.aeredis.server.network.RequestTraffic;
import io.aeredis.server.network.SharedIo;
import io.aeredis.server.spi.Cron;
import io.aeredis.server.spi.Dialer;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Ports;
import io.aeredis.server.spi.Providers;
import io.aeredis.server.spi.Services;
import java.security.SecureRandom;
import java.util.List;

/** The parts that every server has, wired together. Features add the rest. */
record Core(
        Config config,
        DataFolder folder,
        Log log,
        Info info,
        EventLoop loop,
        Cron cron,
        Lifecycle lifecycle,
        Keyspace keyspace,
        Clients clients,
        Dispatcher dispatcher,
        Services services)
        implements FeatureContext {

    static Core assemble(Config config, DataFolder folder, Log log, EventLoop loop, Lifecycle lifecycle) {
        Daemon.declare(config);
        Info info = new Info();
        Storage storage = new Storage(Providers.load(ValueType.class, ValueType::name, List.of()), new SecureRandom());
        Keyspace keyspace = new Keyspace(storage, config, info);
        Clients clients = new Clients(keyspace, loop.clock(), config);
        Dispatcher dispatcher = new Dispatcher(keyspace, clients, loop, info, log);
        return new Core(
                config,
                folder,
                log,
                info,
                loop,
                new Cron(loop, config, info, clients.all()::size),
                lifecycle,
                keyspace,
                clients,
                dispatcher,
                new Services());
    }

    /** Installs the features and the network, and returns the listeners, which open when the start hooks run. */
    Listeners install(List<Feature> additionalFeatures, boolean onFreePort) {
        SharedIo shared = new SharedIo(loop, clients, lifecycle, config, info);
        ReplyTraffic replies = new ReplyTraffic(loop, clients, dispatcher.effects(), info, log, shared);
        RequestTraffic requests = new RequestTraffic(clients, dispatcher, config, info, log, shared, replies);
        Listeners listeners = new Listeners(loop, requests::accept, config, folder, log);
        services.provide(Ports.class, listeners);
        services.provide(Dialer.class, new Dialer(loop, config));
        // Features' hooks come between these two: after the last command of a turn, and before any reply leaves.
        loop.beforeSleep(requests::resumeClients);
        Providers.load(Feature.class, Feature::name, additionalFeatures).forEach(feature -> feature.install(this));
        loop.beforeSleepAndWhileBusy(replies::writeReplies);
        dispatcher.commands().rejectOrphans();
        config.rejectUnknownDirectives();

        cron.add(clients.buffers()::trim);
        cron.add(lifecycle::handleSignal);
        info.add("server", listeners::describe);
        lifecycle.onStart(Lifecycle.Phase.LISTEN, () -> {
            listeners.open(onFreePort);
            log.notice("Running mode=" + mode() + ", port=" + listeners.port() + ".");
            log.notice("Server initialized");
        });
        lifecycle.onStart(
                Lifecycle.Phase.READY,
                () -> listeners.openKinds().forEach(kind -> log.notice("Ready to accept connections " + kind)));
        lifecycle.onStop(() -> {
            listeners.close();
            replies.writeReplies();
            List.copyOf(clients.all()).forEach(clients::close);
        });
        return listeners;
    }
}
