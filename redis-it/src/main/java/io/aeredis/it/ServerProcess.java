package io.aeredis.it;

import io.aeredis.ae.resp.RespClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A redis-server program, running on a free port of 127.0.0.1 in a folder of its own. */
public final class ServerProcess implements AutoCloseable {
    private static final Duration PATIENCE = Duration.ofMinutes(2);

    private final int port = freePort();
    private final Path folder = Files.createTempDirectory("aeredis-it");
    private final Path program;
    private final Process process;
    private final Duration startTime;

    /** Returns once the server has answered a PING. */
    public ServerProcess(Path program, String... options) throws IOException {
        this(program, Map.of(), options);
    }

    /** Starts the program with more variables in its environment. */
    public ServerProcess(Path program, Map<String, String> environment, String... options) throws IOException {
        this.program = program;
        List<String> command = new ArrayList<>(
                List.of(program.toString(), "--port", Integer.toString(port), "--bind", "127.0.0.1", "--save", ""));
        if (program.equals(Programs.own("redis-server"))) {
            ioThreadSettings().forEach((name, value) -> command.addAll(List.of("--" + name, value)));
        }
        command.addAll(List.of(options));
        long startNanos = System.nanoTime();
        ProcessBuilder builder = new ProcessBuilder(command);
        builder.environment().putAll(environment);
        process = builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        while (!answersPing()) {
            if (!process.isAlive() || System.nanoTime() - startNanos > PATIENCE.toNanos()) {
                String log = log();
                close();
                throw new IOException(program + " did not start: " + log);
            }
            LockSupport.parkNanos(5_000_000);
        }
        startTime = Duration.ofNanos(System.nanoTime() - startNanos);
    }

    /** Returns the settings that the system property {@code io.threads} asks for, if it is set. */
    public static Map<String, String> ioThreadSettings() {
        String count = System.getProperty("io.threads");
        return count == null ? Map.of() : Map.of("io-threads", count, "io-threads-do-reads", "yes");
    }

    public static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    public static RespClient connect(int port) throws IOException {
        return RespClient.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), PATIENCE);
    }

    public RespClient connect() throws IOException {
        return connect(port);
    }

    public int port() {
        return port;
    }

    public Path program() {
        return program;
    }

    public Path folder() {
        return folder;
    }

    public Process process() {
        return process;
    }

    /** Returns the time from starting the program to its first answer. */
    public Duration startTime() {
        return startTime;
    }

    public String log() throws IOException {
        return Files.readString(folder.resolve("log"));
    }

    public long residentBytes() throws IOException {
        return statusBytes("VmRSS");
    }

    public long peakResidentBytes() throws IOException {
        return statusBytes("VmHWM");
    }

    private long statusBytes(String field) throws IOException {
        Matcher match = Pattern.compile(field + ":\\s*(\\d+) kB")
                .matcher(Files.readString(Path.of("/proc/" + process.pid() + "/status")));
        if (!match.find()) {
            throw new IOException("The server has ended: " + log());
        }
        return Long.parseLong(match.group(1)) * 1024;
    }

    public Duration cpuTime() {
        return process.info().totalCpuDuration().orElseThrow();
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        }
    }

    private boolean answersPing() {
        try (RespClient client = connect()) {
            return client.call("PING") != null;
        } catch (IOException notYet) {
            return false;
        }
    }
}
