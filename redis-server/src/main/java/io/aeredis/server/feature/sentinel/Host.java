package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.net.Listener;
import io.aeredis.ae.resp.OutputBuffer;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.feature.sentinel.machine.Environment;
import io.aeredis.server.log.LogLevel;
import io.aeredis.server.spi.Dialer;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Ports;
import io.aeredis.server.spi.Subscribers;
import io.aeredis.server.spi.Tls;
import java.nio.channels.Channel;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;

/** The real world of a Sentinel: the server in which it runs. */
final class Host implements Environment {
    private static final long CONNECT_TIMEOUT_MILLIS = 5000;

    private final FeatureContext context;
    private final Resolver resolver;
    private final Scripts scripts;
    private final Set<Wire> wires = new HashSet<>();
    private final Random random = new Random();

    Host(FeatureContext context) {
        this.context = context;
        resolver = new Resolver(context.loop().clock(), context.log());
        scripts = new Scripts(context.folder(), context.loop().clock());
    }

    Scripts scripts() {
        return scripts;
    }

    void close() {
        List.copyOf(wires).forEach(Wire::close);
    }

    @Override
    public long now() {
        return context.loop().clock().epochMillis();
    }

    @Override
    public int random(int bound) {
        return random.nextInt(bound);
    }

    @Override
    public Optional<String> resolve(String host, boolean namesAllowed) {
        return resolver.resolve(host, namesAllowed);
    }

    @Override
    public Channel connect(String ip, int port, Listener listener) {
        Wire wire = new Wire(new OutputBuffer(context.clients().buffers(), () -> {}), listener, wires::remove);
        wires.add(wire);
        wire.await(context.services()
                .get(Dialer.class)
                .dial(
                        ip,
                        port,
                        CONNECT_TIMEOUT_MILLIS,
                        connection -> wire.open(
                                tls().map(tls -> tls.asClient(connection)).orElse(connection)),
                        failure -> wire.fail()));
        return wire;
    }

    @Override
    public int port() {
        return tls().map(Tls::port)
                .filter(port -> port != 0)
                .orElseGet(context.services().get(Ports.class)::port);
    }

    @Override
    public String password() {
        return context.config().find("requirepass").orElseThrow().text();
    }

    @Override
    public boolean save() {
        try {
            context.config().rewrite();
            context.log().notice("Sentinel new configuration saved on disk");
            return true;
        } catch (ConfigException e) {
            context.log()
                    .warning("WARNING: Sentinel was not able to save the new configuration on disk!!!: "
                            + e.getMessage());
            return false;
        }
    }

    /** Names come from the network, and must not start lines of their own. */
    @Override
    public void log(LogLevel level, String message) {
        context.log().write(level, Utf8.fromWire(message).replaceAll("\\p{Cntrl}", "?"));
    }

    @Override
    public void publish(String channel, String message) {
        context.services().get(Subscribers.class).publish(Slice.of(channel), Slice.of(message));
    }

    @Override
    public void runScript(List<String> command) {
        scripts.schedule(command);
    }

    @Override
    public void crash() {
        close();
        context.lifecycle().abandon();
    }

    private Optional<Tls> tls() {
        return context.services().find(Tls.class).filter(Tls::securesReplication);
    }
}
