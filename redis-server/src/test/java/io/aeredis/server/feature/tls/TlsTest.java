package io.aeredis.server.feature.tls;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.net.Connection;
import io.aeredis.ae.net.TlsCredentials;
import io.aeredis.server.TestClient;
import io.aeredis.server.TestServer;
import io.aeredis.server.spi.Dialer;
import io.aeredis.server.spi.Tls;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSession;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsTest {
    private static final Path FILES = Path.of("src/test/resources/tls").toAbsolutePath();
    private static final String REFUSED = "Unable to update TLS configuration. Check server logs.";

    private final int port = freePort();
    private final TestServer server = secured(port);
    private final TestClient admin = server.connect();

    @AfterEach
    void stop() {
        server.close();
        assertEquals(
                List.of(),
                server.log().stream()
                        .filter(line -> line.contains("Internal error"))
                        .toList());
    }

    @Test
    void aReplicaFollowsItsMasterOverTls() {
        int securePort = freePort();
        try (TestServer master = secured(securePort);
                TestServer replica = secured(freePort())) {
            TestClient writer = master.connect()
                    .run("CONFIG SET repl-diskless-sync-delay 0 rdbcompression no", "DEBUG POPULATE 1000 key 2000");
            TestClient reader =
                    replica.connect().run("CONFIG SET tls-replication yes", "REPLICAOF 127.0.0.1 " + securePort);
            TestServer.await(() -> reader.info("master_link_status").equals("up"));
            writer.run("SET long " + "v".repeat(200_000)).expect("WAIT 1 0", ":1");
            reader.expect("DEBUG DIGEST", writer.call("DEBUG DIGEST"));
        }
    }

    private static int freePort() {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String file(String name) {
        return FILES.resolve(name).toString();
    }

    private static TestServer secured(int port) {
        return new TestServer(
                "tls-port",
                Integer.toString(port),
                "tls-cert-file",
                file("ec.crt"),
                "tls-key-file",
                file("ec.key"),
                "tls-ca-cert-file",
                file("ca.crt"));
    }

    /** The name is that of a certificate with its key, or empty for none. */
    private static SSLContext context(String name) throws IOException {
        TlsCredentials trust = TlsCredentials.anonymous().trusting(List.of(FILES.resolve("ca.crt")));
        return (name.isEmpty()
                        ? trust
                        : trust.identifiedBy(FILES.resolve(name + ".crt"), FILES.resolve(name + ".key"), ""))
                .newContext();
    }

    private SSLSocket connect(SSLContext context) throws IOException {
        SSLSocket socket = (SSLSocket) context.getSocketFactory().createSocket("127.0.0.1", port);
        socket.setSoTimeout(30_000);
        return socket;
    }

    private static void exchange(SSLSocket socket, String request, String reply) throws IOException {
        socket.getOutputStream().write(request.getBytes(ISO_8859_1));
        byte[] answer = socket.getInputStream().readNBytes(reply.length());
        if (answer.length == 0) {
            throw new EOFException();
        }
        assertArrayEquals(reply.getBytes(ISO_8859_1), answer);
    }

    private SSLSession ping(SSLContext context) throws IOException {
        try (SSLSocket socket = connect(context)) {
            exchange(socket, "PING\r\n", "+PONG\r\n");
            return socket.getSession();
        }
    }

    private String serverName() throws IOException {
        return ping(context("ec")).getPeerPrincipal().getName();
    }

    @Test
    void clientCertificatesAreRequiredOptionalOrIgnored() throws IOException {
        ping(context("rsa"));
        assertThrows(IOException.class, () -> ping(context("")));
        assertThrows(IOException.class, () -> ping(context("stranger")));
        admin.run("CONFIG SET tls-auth-clients optional");
        ping(context(""));
        assertThrows(IOException.class, () -> ping(context("stranger")));
        admin.run("CONFIG SET tls-auth-clients no tls-ca-cert-file ''");
        ping(context("stranger"));
        assertTrue(admin.call("CONFIG SET tls-auth-clients yes").endsWith(REFUSED));
        admin.run("CONFIG SET tls-auth-clients yes tls-ca-cert-dir '" + FILES + "'");
        ping(context("stranger"));
    }

    @Test
    void keysOfEveryFormatLoad() throws IOException {
        for (String key : List.of("rsa", "rsa-pkcs1", "ec-sec1", "ec-encrypted", "ec-sec1-encrypted")) {
            String name = key.replaceFirst("-.*", "");
            admin.run("CONFIG SET tls-key-file-pass secret tls-cert-file '" + file(name + ".crt") + "' tls-key-file '"
                    + file(key + ".key") + "'");
            assertEquals("CN=" + name, serverName());
        }
        assertTrue(admin.call("CONFIG SET tls-key-file-pass hunter2").endsWith(REFUSED));
        assertFalse(server.log().toString().contains("hunter2"));
    }

    @Test
    void aFileOfTheSameNameIsReadAgainAndAFailureKeepsTheOld(@TempDir Path folder) throws IOException {
        Path both = folder.resolve("both.pem");
        String reload = "CONFIG SET tls-cert-file '" + both + "' tls-key-file '" + both + "'";
        for (List<String> step : List.of(
                List.of("ec.crt", "ec.key", "+OK", "CN=ec"),
                List.of("rsa.crt", "rsa.key", "+OK", "CN=rsa"),
                List.of("ec.crt", "stranger.key", "-ERR CONFIG SET failed", "CN=rsa"),
                List.of("ec.crt", "ca.crt", "-ERR CONFIG SET failed", "CN=rsa"))) {
            Files.writeString(
                    both, Files.readString(FILES.resolve(step.get(0))) + Files.readString(FILES.resolve(step.get(1))));
            assertTrue(admin.call(reload).startsWith(step.get(2)), step::toString);
            assertEquals(step.get(3), serverName());
        }
        assertTrue(
                server.log().contains("Failed to load private key: " + both + ": it does not match the certificate"));
    }

    @Test
    void protocolsAndCiphersHaveOpenSslsNames() throws IOException {
        admin.run("CONFIG SET tls-prefer-server-ciphers yes "
                + "tls-ciphersuites TLS_CHACHA20_POLY1305_SHA256:TLS_AES_256_GCM_SHA384");
        assertEquals("TLS_CHACHA20_POLY1305_SHA256", ping(context("ec")).getCipherSuite());
        for (String list :
                List.of("ECDHE-ECDSA-AES128-GCM-SHA256:HIGH", "EECDH+AESGCM:!AES256:!aNULL", "AESGCM:+AES256")) {
            admin.run("CONFIG SET tls-protocols tlsv1.2 tls-ciphers " + list);
            assertEquals(
                    "TLS_ECDHE_ECDSA_WITH_AES_128_GCM_SHA256",
                    ping(context("ec")).getCipherSuite(),
                    list);
        }
        for (String bad : List.of("tls-protocols SSLv3", "tls-ciphers NONSENSE", "tls-ciphersuites AES")) {
            assertTrue(admin.call("CONFIG SET " + bad).endsWith(REFUSED), bad);
        }
    }

    @Test
    void sessionsAreResumedOnlyWhileCachingIsOn() throws IOException {
        admin.run("CONFIG SET tls-protocols TLSv1.2");
        SSLContext context = context("ec");
        assertArrayEquals(ping(context).getId(), ping(context).getId());
        admin.run("CONFIG SET tls-session-caching no");
        assertFalse(Arrays.equals(ping(context).getId(), ping(context).getId()));
    }

    @Test
    void keysMayBeUpdatedButNothingRenegotiated() throws IOException {
        try (SSLSocket socket = connect(context("ec"))) {
            exchange(socket, "PING\r\n", "+PONG\r\n");
            socket.startHandshake();
            admin.run("CONFIG SET tls-protocols TLSv1.2");
            exchange(socket, "PING\r\n", "+PONG\r\n");
        }
        try (SSLSocket socket = connect(context("ec"))) {
            exchange(socket, "PING\r\n", "+PONG\r\n");
            assertThrows(IOException.class, () -> {
                socket.startHandshake();
                exchange(socket, "PING\r\n", "+PONG\r\n");
            });
        }
    }

    @Test
    void aLargeReplyAndAPipelineArriveWholeBeforeTheClose() throws IOException {
        byte[] bytes = new byte[6 << 20];
        new Random(1).nextBytes(bytes);
        String bulk = "$" + bytes.length + "\r\n" + new String(bytes, ISO_8859_1) + "\r\n";
        try (SSLSocket socket = connect(context("ec"))) {
            exchange(socket, "PING\r\n".repeat(20_000), "+PONG\r\n".repeat(20_000));
            exchange(socket, "*2\r\n$4\r\nECHO\r\n" + bulk + "QUIT\r\n", bulk + "+OK\r\n");
            assertEquals(-1, socket.getInputStream().read());
        }
    }

    @Test
    void plainTextOnTheTlsPortIsRefusedAndLogged() throws IOException {
        try (Socket socket = new Socket("127.0.0.1", port)) {
            socket.getOutputStream().write("SET k v\r\n".getBytes(ISO_8859_1));
            TestServer.await(() -> server.log().toString().contains("Error accepting a client connection"));
            TestServer.await(() -> admin.info("connected_clients").equals("1"));
        }
        admin.expect("EXISTS k", ":0");
    }

    @Test
    void anotherServerDialsAndMigratesOverTls() {
        try (TestServer other = secured(0)) {
            other.connect()
                    .run("CONFIG SET tls-cluster yes", "SETRANGE k 3000000 v")
                    .expect("MIGRATE 127.0.0.1 " + port + " k 0 30000", "+OK");
            CompletableFuture<String> reply = new CompletableFuture<>();
            other.inside(context -> context.services()
                    .get(Dialer.class)
                    .dial(
                            "127.0.0.1",
                            port,
                            30_000,
                            plain -> ask(context.services().get(Tls.class).asClient(plain), "STRLEN k\r\n", reply),
                            reply::completeExceptionally));
            assertEquals(":3000001\r\n", reply.orTimeout(30, TimeUnit.SECONDS).join());
        }
    }

    /** Reads one byte at a time, so that the rest is input of which the socket knows nothing. */
    private static void ask(Connection connection, String request, CompletableFuture<String> reply) {
        ByteBuffer output = ByteBuffer.wrap(request.getBytes(ISO_8859_1));
        ByteBuffer input = ByteBuffer.allocate(100);
        Runnable step = () -> {
            try {
                connection.write(output);
                if (!output.hasRemaining()) {
                    connection.onWritable(null);
                }
                connection.read(input.limit(input.position() + 1));
                String text = new String(input.array(), 0, input.position(), ISO_8859_1);
                if (text.endsWith("\n")) {
                    connection.close();
                    reply.complete(text);
                }
            } catch (IOException e) {
                connection.close();
                reply.completeExceptionally(e);
            }
        };
        connection.onReadable(step);
        connection.onWritable(step);
    }
}
