package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.net.Listener;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.config.Directive;
import io.aeredis.server.feature.sentinel.machine.Environment;
import io.aeredis.server.feature.sentinel.machine.Group;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.info.RandomIds;
import io.aeredis.server.log.LogLevel;
import java.net.Socket;
import java.nio.channels.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A real Sentinel on the simulated network. A restart leaves it nothing but what it has saved. */
final class SimulatedSentinel extends Network.Node implements Environment {
    final List<String> events = new ArrayList<>();
    final List<List<String>> scripts = new ArrayList<>();
    Consumer<String> onEvent = event -> {};
    long clockOffset;
    Sentinel sentinel;

    private final Network network;
    private List<List<String>> disk;

    SimulatedSentinel(Network network, String ip, List<String> lines) {
        super(ip);
        this.network = network;
        disk = lines.stream().map(line -> Directive.split(line, "test")).toList();
        network.nodes.put(ip, this);
        restart();
    }

    Group group() {
        return sentinel.groups().iterator().next();
    }

    String masterIp() {
        return group().currentMaster().address().ip();
    }

    boolean saw(String type) {
        return events.stream().anyMatch(event -> event.startsWith(type + " "));
    }

    @Override
    void restart() {
        up = true;
        sentinel = new Sentinel(this, ip + "0".repeat(RandomIds.LENGTH - ip.length()));
        new SentinelFile(sentinel, script -> true)
                .load(disk.stream()
                        .map(words -> new Directive("sentinel", words, "test"))
                        .toList());
        scheduleTick(sentinel);
    }

    @Override
    void kill() {
        List.copyOf(sockets).stream()
                .filter(socket -> socket.localIp().equals(ip))
                .forEach(Network.Socket::close);
        super.kill();
    }

    private void scheduleTick(Sentinel running) {
        network.after(running.nextTickMillis(), () -> {
            if (up && running.equals(sentinel)) {
                running.tick();
                scheduleTick(running);
            }
        });
    }

    @Override
    RespValue answer(List<String> command, Network.Socket socket) {
        if (command.get(0).equals("SENTINEL")) {
            Sentinel.Opinion opinion = sentinel.opinionOn(
                    command.get(2), Integer.parseInt(command.get(3)), Long.parseLong(command.get(4)), command.get(5));
            return new RespValue.Aggregate(
                    RespValue.Kind.ARRAY,
                    List.of(
                            new RespValue.Int(opinion.isDown() ? 1 : 0),
                            new RespValue.Bulk(opinion.vote().leader()),
                            new RespValue.Int(opinion.vote().epoch())));
        }
        if (command.get(0).equals("PUBLISH")) {
            sentinel.hear(command.get(2));
        }
        return new RespValue.Status("PONG");
    }

    @Override
    public long now() {
        return network.now() + clockOffset;
    }

    @Override
    public int random(int bound) {
        return network.random.nextInt(bound);
    }

    @Override
    public Optional<String> resolve(String host, boolean namesAllowed) {
        return Optional.of(host).filter(name -> name.startsWith("server") || name.startsWith("sentinel"));
    }

    @Override
    public Channel connect(String target, int port, Listener listener) {
        return network.new Socket(this, network.nodes.get(target), listener);
    }

    @Override
    public int port() {
        return 26_379;
    }

    @Override
    public String password() {
        return "";
    }

    @Override
    public boolean save() {
        disk = new SentinelFile(sentinel, script -> true).lines();
        return true;
    }

    @Override
    public void log(LogLevel level, String message) {}

    @Override
    public void publish(String channel, String message) {
        events.add(channel + " " + message);
        onEvent.accept(channel + " " + message);
    }

    @Override
    public void runScript(List<String> command) {
        scripts.add(command);
    }

    @Override
    public void crash() {
        kill();
    }
}
