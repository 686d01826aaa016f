package io.aeredis.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;

/** A short run against a stand-in server on loopback, from which the launcher records the classes to load ahead. */
final class Rehearsal {
    private Rehearsal() {}

    public static void main(String[] arguments) throws IOException {
        try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Thread server = new Thread(() -> answer(listener));
            server.setDaemon(true);
            server.start();
            String port = Integer.toString(listener.getLocalPort());
            Main.main(new String[] {
                "-h",
                listener.getInetAddress().getHostAddress(),
                "-p",
                port,
                "-a",
                "password",
                "-n",
                "1",
                "-r",
                "2",
                "ping"
            });
        }
    }

    private static void answer(ServerSocket listener) {
        try (Socket client = listener.accept()) {
            client.getOutputStream()
                    .write("+OK\r\n+OK\r\n*3\r\n:1\r\n$1\r\na\r\n$-1\r\n+PONG\r\n".getBytes(ISO_8859_1));
            client.getInputStream().transferTo(OutputStream.nullOutputStream());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
