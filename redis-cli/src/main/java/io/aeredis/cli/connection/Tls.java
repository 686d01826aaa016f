package io.aeredis.cli.connection;

import io.aeredis.ae.net.CipherList;
import io.aeredis.ae.net.TlsCredentials;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.NativeText;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.SNIHostName;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;

/** The client's side of TLS. As in Redis, the server's certificate is checked against the authorities, not its name. */
final class Tls {
    private final SSLContext context;
    private final SSLParameters parameters;

    Tls(Options options) {
        try {
            context = credentials(options).newContext();
            parameters = context.getDefaultSSLParameters();
            List<String> available = List.of(parameters.getCipherSuites());
            List<String> suites = new ArrayList<>(CipherList.forTls13(options.text(Option.CIPHER_SUITES), available));
            suites.addAll(CipherList.forTls12(options.text(Option.CIPHERS), available));
            parameters.setCipherSuites(suites.toArray(new String[0]));
            if (options.has(Option.SNI)) {
                parameters.setServerNames(List.of(new SNIHostName(options.text(Option.SNI))));
            }
        } catch (IOException | IllegalArgumentException e) {
            throw new Abort("Could not negotiate a TLS connection: " + NativeText.toBytes(e.getMessage()));
        }
    }

    Socket secure(Socket plain, Address address) throws IOException {
        SSLSocket socket =
                (SSLSocket) context.getSocketFactory().createSocket(plain, address.host(), address.port(), true);
        socket.setSSLParameters(parameters);
        try {
            socket.startHandshake();
        } catch (SSLException e) {
            boolean untrusted = e.getCause() instanceof CertificateException;
            throw new IOException(
                    "SSL_connect failed: " + (untrusted ? "certificate verify failed" : e.getMessage()), e);
        }
        return socket;
    }

    private static TlsCredentials credentials(Options options) throws IOException {
        TlsCredentials credentials = TlsCredentials.anonymous();
        if (options.has(Option.CERTIFICATE) != options.has(Option.KEY)) {
            throw new IOException("--cert and --key go together");
        }
        if (options.has(Option.CERTIFICATE)) {
            credentials = credentials.identifiedBy(
                    NativeText.path(options.text(Option.CERTIFICATE)), NativeText.path(options.text(Option.KEY)), "");
        }
        if (options.has(Option.INSECURE)) {
            return credentials.trustingAnyServer();
        }
        List<Path> authorities = Stream.of(Option.CA_FILE, Option.CA_FOLDER)
                .filter(options::has)
                .map(option -> NativeText.path(options.text(option)))
                .toList();
        return authorities.isEmpty() ? credentials : credentials.trusting(authorities);
    }
}
