package io.aeredis.server;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.feature.string.StringFeature;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.Socket;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RedisServerTest {
    @Test
    void serversRunSideBySideAndFreeTheirPorts() {
        int port;
        try (RedisServer first = RedisServer.builder().port(0).start();
                RedisServer second = RedisServer.builder().start();
                TestClient one = connect("127.0.0.1", first.port());
                TestClient two = connect("127.0.0.1", second.port())) {
            port = first.port();
            one.expect("SET k v", "+OK");
            two.expect("GET k", "nil");
            first.close();
            one.expectClosed();
        }
        try (RedisServer again = RedisServer.builder().port(port).start()) {
            assertEquals(port, again.port());
        }
    }

    @Test
    void thePortIsClosedBeforeAnyClientLosesItsConnection() {
        for (int round = 0; round < 10; round++) {
            try (RedisServer server = RedisServer.builder().start();
                    TestClient client = connect("127.0.0.1", server.port())) {
                int port = server.port();
                client.send("SHUTDOWN NOSAVE");
                client.expectClosed();
                assertThrows(ConnectException.class, () -> new Socket("127.0.0.1", port).close());
            }
        }
    }

    @Test
    void aTakenPortStopsTheStartWithOneLine() {
        try (RedisServer first = RedisServer.builder().start()) {
            RedisServer.Builder second = RedisServer.builder().port(first.port());
            assertEquals(
                    "Failed listening on port " + first.port() + " (tcp), address 127.0.0.1: Address already in use",
                    assertThrows(StartupException.class, second::start).getMessage());
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "databases|0|argument must be between 1 and 1048576 inclusive",
                "nosuch|1|Bad directive or wrong number of arguments",
                "dir|/no/such/folder|No such file or directory",
                "protected-mode|maybe|argument must be 'yes' or 'no'"
            })
    void aBadSettingStopsTheStartWithOneLine(String name, String value, String cause) {
        RedisServer.Builder builder = RedisServer.builder().setting(name, value);
        assertEquals(
                "setting: '" + name + (cause.startsWith("Bad directive") ? "" : " \"" + value + "\"") + "': " + cause,
                assertThrows(StartupException.class, builder::start).getMessage());
    }

    @Test
    void twoFeaturesOfOneNameAreRefused() {
        RedisServer.Builder builder = RedisServer.builder().feature(new StringFeature());
        assertEquals(
                "Two providers of Feature are named 'string'",
                assertThrows(StartupException.class, builder::start).getMessage());
    }

    @Test
    void listensOnSeveralAddressesAndAUnixSocket(@TempDir Path folder) throws IOException {
        Path socket = folder.resolve("redis.sock");
        try (RedisServer server = RedisServer.builder()
                        .setting("bind", "127.0.0.1 -::1")
                        .setting("dir", folder.toString())
                        .setting("unixsocket", "redis.sock")
                        .setting("unixsocketperm", "700")
                        .start();
                TestClient unix = new TestClient(UnixDomainSocketAddress.of(socket));
                TestClient ipv4 = connect("127.0.0.1", server.port())) {
            assertTrue(
                    unix.call("CLIENT INFO").matches("(?s).* addr=" + Pattern.quote(socket + ":0") + " .* flags=U .*"));
            assertEquals(3, Files.getPosixFilePermissions(socket).size());
            ipv4.expect("PING", "+PONG");
            if (NetworkInterface.getByInetAddress(InetAddress.getByName("::1")) != null) {
                try (TestClient ipv6 = connect("::1", server.port())) {
                    assertTrue(ipv6.call("CLIENT INFO").contains(" laddr=[::1]:" + server.port() + " "));
                }
            }
        }
        assertFalse(Files.exists(socket));
    }

    @Test
    void thePortChangesAtRunTimeUnlessTheNewOneIsTaken() {
        try (TestServer server = new TestServer()) {
            TestClient client = server.connect();
            int before = server.port();
            int other;
            try (RedisServer occupant = RedisServer.builder().start()) {
                other = occupant.port();
                assertTrue(client.call("CONFIG SET port " + other).endsWith("Address already in use"));
                assertEquals(before, server.port());
                server.connect().expect("PING", "+PONG");
            }
            client.expect("CONFIG SET port " + other, "+OK");
            assertEquals(other, server.port());
            server.connect().expect("PING", "+PONG");
        }
    }

    @Test
    void shutdownSendsEarlierRepliesAndRunsNothingLater() {
        try (TestServer server = new TestServer()) {
            TestClient client = server.connect().expect("SHUTDOWN SAVE NOSAVE", "-ERR syntax error");
            client.sendRaw("PING\r\nSHUTDOWN NOSAVE\r\nPING\r\n");
            assertEquals("+PONG", client.read());
            client.expectClosed();
        }
    }

    private static TestClient connect(String host, int port) {
        return new TestClient(new InetSocketAddress(host, port));
    }
}
