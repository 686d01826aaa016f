package io.aeredis.server;

import io.aeredis.ae.Clock;
import io.aeredis.ae.resp.RespClient;
import io.aeredis.server.config.CommandLine;
import io.aeredis.server.config.Config;
import io.aeredis.server.log.LogSink;
import io.aeredis.server.log.RedisFormatSink;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/**
 * A short run through the start and the common paths of a server. The launcher has the JVM record it once, so that
 * later starts find their classes loaded and linked.
 */
final class Rehearsal {
    private static final int ROUNDS = 1000;
    private static final List<String> COMMANDS = List.of(
            "PING",
            "SET k# a-value-that-is-long-enough-to-be-compressed",
            "GET k#",
            "SET e# v EX 100",
            "INCR n",
            "MGET k# e#",
            "DEL e#",
            "LPUSH l #",
            "LRANGE l 0 9",
            "SADD s m#",
            "HSET h f# v",
            "ZADD z # m#",
            "XADD x * f v",
            "MULTI",
            "EXEC");

    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("aeredis-rehearsal");
        CommandLine line = CommandLine.parse(
                List.of(
                        "--bind",
                        "127.0.0.1",
                        "--save",
                        "",
                        "--dir",
                        folder.toString(),
                        "--enable-debug-command",
                        "yes"),
                InputStream.nullInputStream());
        Config config = new Config(line.file(), line.directives());
        WarmUp.start();
        LogSink sink = RedisFormatSink.toStream(System.out, Clock.SYSTEM, new Config(Optional.empty(), List.of()));
        ServerThread server = ServerThread.start(new Launch(config, Clock.SYSTEM, sink, true, true, List.of()));
        Signals.forwardTo(server);
        server.awaitReady();
        try (RespClient client = RespClient.connect(
                new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), server.port()))) {
            for (String command : List.of("HELLO", "INFO", "CONFIG GET save", "CLIENT SETINFO lib-name rehearsal")) {
                client.call(command.split(" ", -1));
            }
            for (int round = 0; round < ROUNDS; round++) {
                play(client, round);
            }
            client.call("DEBUG", "RELOAD");
        } finally {
            server.stop();
            server.awaitEnd();
            Files.deleteIfExists(folder.resolve("dump.rdb"));
            Files.delete(folder);
        }
    }

    /** Every few rounds meet a snapshot under way, so that the compiler is not surprised by the first real one. */
    private static void play(RespClient client, int round) throws IOException {
        client.send(List.of(round % 10 == 9 ? "BGSAVE" : "PING"));
        for (String command : COMMANDS) {
            client.send(
                    List.of(command.replace("#", Integer.toString(round % 200)).split(" ", -1)));
        }
        for (int i = 0; i <= COMMANDS.size(); i++) {
            client.read();
        }
    }
}
