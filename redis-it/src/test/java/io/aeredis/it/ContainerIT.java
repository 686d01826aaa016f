package io.aeredis.it;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.github.dockerjava.api.DockerClient;
import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.containers.BindMode;
import org.testcontainers.containers.Container;
import org.testcontainers.containers.GenericContainer;
import org.testcontainers.containers.wait.strategy.Wait;
import org.testcontainers.images.builder.ImageFromDockerfile;
import org.testcontainers.images.builder.Transferable;

/** Builds the image and runs it. BASE_IMAGE names a Java image to use for both stages, in place of the defaults. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ContainerIT {
    private static final int PORT = 6379;
    private static final RespValue OK = new RespValue.Status("OK");

    private final Queue<GenericContainer<?>> started = new ArrayDeque<>();
    private String image;

    /** The check is made for each test, so that each is reported as skipped. */
    @BeforeEach
    void build() {
        Installed.skipUnless(DockerClientFactory.instance().isDockerAvailable(), "there is no Docker engine");
        if (image == null) {
            ImageFromDockerfile build = new ImageFromDockerfile()
                    .withDockerfile(Programs.own("redis-server").getParent().resolveSibling("Dockerfile"));
            Optional.ofNullable(System.getenv("BASE_IMAGE"))
                    .ifPresent(base -> build.withBuildArg("BUILD_IMAGE", base).withBuildArg("BASE_IMAGE", base));
            image = build.get();
        }
    }

    @AfterEach
    void stopAll() {
        while (!started.isEmpty()) {
            started.remove().stop();
        }
    }

    private GenericContainer<?> start(Consumer<GenericContainer<?>> setUp, String... command) {
        GenericContainer<?> container = new GenericContainer<>(image)
                .withExposedPorts(PORT)
                .waitingFor(Wait.forLogMessage(".*\\* Ready to accept connections.*\\n", 1));
        if (command.length > 0) {
            container.setCommandParts(command);
        }
        setUp.accept(container);
        started.add(container);
        container.start();
        return container;
    }

    private GenericContainer<?> start(String... command) {
        return start(unused -> {}, command);
    }

    private static RespClient connect(GenericContainer<?> container) throws IOException {
        return RespClient.connect(
                new InetSocketAddress(container.getHost(), container.getMappedPort(PORT)), Duration.ofMinutes(1));
    }

    private static String shell(GenericContainer<?> container, String script) throws IOException, InterruptedException {
        Container.ExecResult result = container.execInContainer("sh", "-c", script);
        return (result.getStdout() + result.getStderr()).strip();
    }

    @Test
    void byDefaultItServesOtherHostsAsProcessOneOfUser999() throws IOException, InterruptedException {
        GenericContainer<?> container = start();
        try (RespClient client = connect(container)) {
            assertEquals(OK, client.call("SET", "k", "v"));
            assertTrue(client.call("INFO", "server").toString().contains("process_id:1\r"));
            assertEquals(OK, client.call("SAVE"));
        }
        assertEquals("999\n999", shell(container, "stat -c %u /proc/1 /data/dump.rdb"));
        assertEquals("PONG", shell(container, "redis-cli ping | grep PONG"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"redis-server|--requirepass|pw|--save|1|1", "--requirepass pw|--save 1 1 "})
    void optionsComeInBothSpellings(String command) throws IOException, InterruptedException {
        GenericContainer<?> container = start(command.split("\\|"));
        assertTrue(shell(container, "redis-cli ping").startsWith("NOAUTH"));
        assertEquals("PONG", shell(container, "redis-cli -a pw --no-auth-warning ping"));
        assertEquals("save\n1 1", shell(container, "REDISCLI_AUTH=pw redis-cli config get save"));
    }

    @Test
    void aConfigFileOverridesTheImagesDefaults() throws IOException, InterruptedException {
        String file = "/usr/local/etc/redis/redis.conf";
        GenericContainer<?> container = start(
                fresh -> fresh.withCopyToContainer(Transferable.of("protected-mode yes\nmaxmemory 1mb\n"), file), file);
        assertEquals("maxmemory\n1048576", shell(container, "redis-cli config get maxmemory"));
        try (RespClient client = connect(container)) {
            assertTrue(client.call("PING").toString().contains("DENIED"));
        }
    }

    @Test
    void aChosenUserIsKeptAndTakesNothingOver() throws IOException, InterruptedException {
        GenericContainer<?> container =
                start(fresh -> fresh.withCreateContainerCmdModifier(create -> create.withUser("4321")));
        assertEquals("4321\n999\nPONG", shell(container, "stat -c %u /proc/1 /data && redis-cli ping"));
    }

    @Test
    void sigtermSavesAndTheNextContainerHasTheData() throws IOException, InterruptedException {
        GenericContainer<?> first = start();
        assertEquals("OK", shell(first, "redis-cli set k v"));
        DockerClient docker = first.getDockerClient();

        docker.stopContainerCmd(first.getContainerId()).withTimeout(60).exec();
        assertEquals(
                0,
                docker.inspectContainerCmd(first.getContainerId())
                        .exec()
                        .getState()
                        .getExitCodeLong());
        GenericContainer<?> second = start(fresh -> fresh.withVolumesFrom(first, BindMode.READ_WRITE));
        assertEquals("v", shell(second, "redis-cli get k"));
    }

    @Test
    void filesOfRootAreTakenOver() throws IOException, InterruptedException {
        GenericContainer<?> container =
                start(fresh -> fresh.withCopyToContainer(Transferable.of("", 0600), "/data/left-by-root"));
        assertEquals("999", shell(container, "stat -c %u /data/left-by-root"));
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 200_000})
    void filledPastItsLimitItRefusesWritesAndStaysUp(int valueBytes) throws IOException, InterruptedException {
        long limit = 256L << 20;
        GenericContainer<?> container = start(fresh -> fresh.withCreateContainerCmdModifier(
                create -> create.getHostConfig().withMemory(limit).withMemorySwap(limit)));
        String value = "v".repeat(valueBytes);
        int batch = 1 + 100_000 / valueBytes;
        try (RespClient client = connect(container)) {
            RespValue reply = OK;
            long key = 0;
            while (reply.equals(OK)) {
                assertTrue(key * valueBytes < limit, "it took more than its limit");
                for (int i = 0; i < batch; i++) {
                    client.send(List.of("SET", "key:" + key++, value));
                }
                for (int i = 0; i < batch; i++) {
                    reply = client.read();
                }
            }
            assertTrue(reply.toString().contains("OOM"), reply::toString);
            assertTrue(key * valueBytes > limit / 8, "it was full after only " + key + " keys");
            assertEquals(OK, client.call("SAVE"));
            assertEquals("PONG", shell(container, "redis-cli ping"));
            assertEquals(new RespValue.Bulk(value), client.call("GET", "key:0"));
        }
    }
}
