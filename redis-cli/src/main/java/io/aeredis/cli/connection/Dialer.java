package io.aeredis.cli.connection;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.NativeText;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.net.UnixDomainSocketAddress;
import java.util.List;

/** Opens connections as the options ask. A failure's message is the whole line to print. */
public final class Dialer {
    private final Options options;
    private Tls tls;

    public Dialer(Options options) {
        this.options = options;
    }

    public RespClient open(Address address) throws IOException {
        try {
            return speakOver(connect(address), address);
        } catch (IOException e) {
            throw failure(address.toString(), e);
        }
    }

    RespClient open(String socketFile) throws IOException {
        if (options.has(Option.TLS)) {
            throw new Abort("Options --tls and -s are mutually exclusive.");
        }
        try {
            return RespClient.connect(UnixDomainSocketAddress.of(NativeText.path(socketFile)));
        } catch (IOException e) {
            throw failure(socketFile, e);
        }
    }

    /** Returns the AUTH command for the options' user and password; it is empty if there is no password. */
    public List<String> login() {
        return login(Option.USER, Option.PASSWORD);
    }

    /** The same for another pair of options. */
    public List<String> login(Option user, Option password) {
        if (!options.has(password)) {
            return List.of();
        }
        return options.has(user)
                ? List.of("AUTH", options.text(user), options.text(password))
                : List.of("AUTH", options.text(password));
    }

    /** Tries each address of the host: localhost often has two, and the server listens on one. */
    private static Socket connect(Address address) throws IOException {
        IOException failure = null;
        for (InetAddress candidate : InetAddress.getAllByName(address.host())) {
            Socket socket = new Socket(Proxy.NO_PROXY);
            try {
                socket.connect(new InetSocketAddress(candidate, address.port()));
                return socket;
            } catch (IOException e) {
                socket.close();
                failure = failure == null ? e : failure;
            }
        }
        throw failure;
    }

    private RespClient speakOver(Socket socket, Address address) throws IOException {
        try {
            socket.setTcpNoDelay(true);
            socket.setKeepAlive(true);
            Socket outer = options.has(Option.TLS) ? tls().secure(socket, address) : socket;
            // Closing the plain socket ends a blocked read or write at once, which closing a TLS socket may not.
            return RespClient.over(outer.getInputStream(), outer.getOutputStream(), socket);
        } catch (IOException e) {
            socket.close();
            throw e;
        }
    }

    private Tls tls() {
        if (tls == null) {
            tls = new Tls(options);
        }
        return tls;
    }

    private static IOException failure(String target, IOException cause) {
        return new IOException("Could not connect to Redis at " + target + ": " + Abort.reason(cause), cause);
    }
}
