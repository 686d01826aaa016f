package io.aeredis.it.embedding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Programs;
import io.aeredis.it.ServerProcess;
import io.aeredis.server.RedisServer;
import io.aeredis.server.StartupException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Compiles modules to jars, as their authors would, and loads them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ModuleIT {
    private static final RespValue OK = new RespValue.Status("OK");
    private static final RespValue GRANTED = new RespValue.Int(0);

    private Path jars;

    @TempDir
    private Path folder;

    @BeforeAll
    void buildAll(@TempDir Path target) throws IOException {
        jars = target;
        Path home = Programs.own("redis-server").getParent().getParent();
        build(home, home.resolve("examples/rate-limiter/src"), "limiter.jar");
        build(home, home.resolve("redis-it/src/test/resources/audit-module"), "audit.jar");
    }

    private void build(Path home, Path source, String name) throws IOException {
        String classes = Files.createTempDirectory(jars, "classes").toString();
        String classPath = Stream.of("redis-server", "redis-ds", "redis-ae")
                .map(module ->
                        home.resolve(module + "/target/" + module + ".jar").toString())
                .collect(Collectors.joining(File.pathSeparator));
        List<String> arguments = new ArrayList<>(
                List.of("-Xlint:all,-module", "-Werror", "--release", "17", "-cp", classPath, "-d", classes));
        try (Stream<Path> files = Files.walk(source)) {
            files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
        }
        tool("javac", arguments.toArray(new String[0]));
        tool("jar", "cf", jar(name), "-C", classes, ".", "-C", source.toString(), "META-INF");
    }

    private static void tool(String name, String... arguments) {
        assertEquals(0, ToolProvider.findFirst(name).orElseThrow().run(System.out, System.err, arguments), name);
    }

    private String jar(String name) {
        return jars.resolve(name).toString();
    }

    private RedisServer.Builder server() {
        return RedisServer.builder().setting("dir", folder.toString()).setting("enable-module-command", "local");
    }

    private RedisServer.Builder limiter() {
        return server().setting("loadmodule", jar("limiter.jar"));
    }

    private static void expectText(RespValue reply, String part) {
        assertTrue(reply.toString().contains(part), reply::toString);
    }

    @Test
    void aModuleAddsCommandsATypeASettingAndInfo() throws IOException {
        Instant now = Instant.now();
        try (RedisServer server = limiter()
                        .setting("ratelimit.max-burst", "2")
                        .clock(() -> now)
                        .start();
                RespClient client = ServerProcess.connect(server.port())) {
            assertEquals(GRANTED, client.call("RATELIMIT.TAKE", "k", "2", "500"));
            assertEquals(GRANTED, client.call("RATELIMIT.TAKE", "k", "2", "500"));
            assertEquals(new RespValue.Int(500), client.call("RATELIMIT.TAKE", "k", "2", "500"));
            assertEquals(new RespValue.Status("ratelimit"), client.call("TYPE", "k"));
            expectText(client.call("GET", "k"), "WRONGTYPE");
            expectText(client.call("RATELIMIT.TAKE", "k", "3", "500"), "out of range");
            expectText(client.call("INFO", "ratelimit"), "ratelimit_granted:2");
            expectText(client.call("INFO", "modules"), "\nmodule:name=ratelimit,ver=1,");
            expectText(client.call("HELLO"), "limiter.jar");
            expectText(client.call("COMMAND", "LIST", "FILTERBY", "MODULE", "ratelimit"), "ratelimit.take");
            expectText(client.call("MODULE", "UNLOAD", "ratelimit"), "data types, can't unload");
        }
    }

    @Test
    void aBlockedCommandIsWokenByTheModulesTimer() throws IOException {
        try (RedisServer server = limiter().start();
                RespClient client = ServerProcess.connect(server.port())) {
            assertEquals(GRANTED, client.call("RATELIMIT.TAKE", "soon", "1", "200"));
            assertEquals(OK, client.call("RATELIMIT.WAIT", "soon", "1", "200", "0"));
            assertEquals(GRANTED, client.call("RATELIMIT.TAKE", "late", "1", "3600000"));
            assertEquals(RespValue.Nil.ARRAY, client.call("RATELIMIT.WAIT", "late", "1", "3600000", "20"));
        }
    }

    @ParameterizedTest
    @CsvSource({"no, yes, SAVE", "yes, yes, PING", "yes, yes, BGREWRITEAOF", "yes, no, BGREWRITEAOF"})
    void valuesOutliveARestart(String logs, String preamble, String command) throws IOException {
        Instant now = Instant.now();
        RedisServer.Builder builder =
                limiter().clock(() -> now).setting("appendonly", logs).setting("aof-use-rdb-preamble", preamble);
        try (RedisServer server = builder.start();
                RespClient client = ServerProcess.connect(server.port())) {
            client.call("RATELIMIT.TAKE", "k", "1", "60000");
            assertInstanceOf(RespValue.Status.class, client.call(command));
            while (client.call("INFO", "persistence").toString().contains("aof_rewrite_in_progress:1")) {
                Thread.onSpinWait();
            }
        }
        try (RedisServer server = builder.start();
                RespClient client = ServerProcess.connect(server.port())) {
            assertEquals(new RespValue.Int(60_000), client.call("RATELIMIT.TAKE", "k", "1", "60000"));
            assertEquals(new RespValue.Int(60_000), client.call("PTTL", "k"));
        }
        assertThrows(StartupException.class, server().setting("appendonly", logs)::start, "started without the module");
    }

    @Test
    void aDumpIsRestoredOnceTheModuleIsLoaded() throws IOException {
        String payload;
        try (RedisServer server = limiter().start();
                RespClient client = ServerProcess.connect(server.port())) {
            client.call("RATELIMIT.TAKE", "k", "1", "3600000");
            payload = ((RespValue.Bulk) client.call("DUMP", "k")).text();
        }
        try (RedisServer server = server().start();
                RespClient client = ServerProcess.connect(server.port())) {
            expectText(client.call("RESTORE", "copy", "0", payload), "Bad data format");
            assertEquals(OK, client.call("MODULE", "LOAD", jar("limiter.jar")));
            assertEquals(OK, client.call("RESTORE", "copy", "0", payload));
            assertNotEquals(
                    GRANTED,
                    assertInstanceOf(RespValue.Int.class, client.call("RATELIMIT.TAKE", "copy", "1", "3600000")));
        }
    }

    @Test
    void unloadingTakesBackAllThatWasAdded() throws IOException {
        try (RedisServer server = server().start();
                RespClient client = ServerProcess.connect(server.port())) {
            for (int round = 0; round < 2; round++) {
                assertEquals(
                        OK,
                        client.call(
                                "MODULE",
                                "LOADEX",
                                jar("audit.jar"),
                                "CONFIG",
                                "audit.refused",
                                "echo",
                                "ARGS",
                                "trail"));
                expectText(client.call("ECHO", "x"), "refused by the audit");
                expectText(client.call("EVAL", "return redis.call('echo', 'x')", "0"), "refused by the audit");
                client.call("SET", "k", "v");
                assertEquals(new RespValue.Bulk("set k"), client.call("AUDIT.LAST"));
                expectText(client.call("INFO", "audit"), "audit_channel:trail");
                while (!client.call("INFO", "audit").toString().contains("audit_ticked:yes")) {
                    Thread.onSpinWait();
                }
                assertEquals(OK, client.call("MODULE", "UNLOAD", "audit"));
                assertEquals(new RespValue.Bulk("x"), client.call("ECHO", "x"));
                expectText(client.call("AUDIT.LAST"), "unknown command");
                expectText(client.call("CONFIG", "GET", "audit*"), "items=[]");
                assertFalse(client.call("INFO", "all").toString().contains("audit_"));
            }
        }
    }

    @Test
    void aFailedLoadSaysWhyAndLeavesNothing() throws IOException {
        Path library = Files.write(folder.resolve("search.so"), "\177ELF and so on".getBytes(ISO_8859_1));
        try (RedisServer server = server().start();
                RespClient client = ServerProcess.connect(server.port())) {
            expectText(client.call("MODULE", "LOAD", library.toString()), "it is a C module");
            expectText(client.call("MODULE", "LOAD", "absent.jar"), "no such file");
            expectText(client.call("MODULE", "LOAD", jar("limiter.jar"), "surplus"), "takes no arguments");
            expectText(
                    client.call("MODULE", "LOADEX", jar("limiter.jar"), "CONFIG", "ratelimit.max-burst", "0"),
                    "ratelimit.max-burst");
            expectText(client.call("RATELIMIT.TAKE", "k", "1", "1"), "unknown command");
            assertEquals(OK, client.call("MODULE", "LOAD", jar("limiter.jar")));
            expectText(client.call("MODULE", "LOAD", jar("limiter.jar")), "is taken");
            assertEquals(GRANTED, client.call("RATELIMIT.TAKE", "k", "1", "1"));
        }
        try (RedisServer server = RedisServer.builder().start();
                RespClient client = ServerProcess.connect(server.port())) {
            expectText(client.call("MODULE", "LOAD", jar("audit.jar")), "MODULE command not allowed");
        }
    }
}
