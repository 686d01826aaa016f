package io.aeredis.server.feature.tls;

import io.aeredis.ae.net.CipherList;
import io.aeredis.ae.net.TlsCredentials;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.Utf8;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLParameters;

/** Makes the engines of new connections from the settings and files as they were at one moment. */
final class Engines {
    private static final List<String> KNOWN_PROTOCOLS = List.of("TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3");

    private final DataFolder folder;
    private final Supplier<SSLContext> serverContext;
    private final SSLContext clientContext;
    private final SSLParameters parameters;

    /** Reads the files, and fails with one line that says what is wrong. */
    Engines(TlsSettings settings, DataFolder folder) throws IOException {
        this.folder = folder;
        TlsCredentials trust = trust(settings);
        TlsCredentials server = identify(trust, settings.server);
        boolean hasClientIdentity =
                folder.resolve(settings.client.certificate().get()).isPresent();
        clientContext = (hasClientIdentity ? identify(trust, settings.client) : server).newContext();
        SSLContext shared = server.newContext();
        shared.getServerSessionContext()
                .setSessionCacheSize(settings.cacheSize.get().intValue());
        shared.getServerSessionContext()
                .setSessionTimeout(settings.cacheSeconds.get().intValue());
        // A context cannot be told to forget its sessions and tickets, but no other context knows them.
        serverContext = settings.cachesSessions.get() ? () -> shared : server::newContext;
        parameters = choose(settings, shared.getDefaultSSLParameters());
    }

    SSLEngine forServer(TlsSettings.ClientAuthentication authentication) {
        SSLEngine engine = newEngine(serverContext.get(), false);
        if (authentication == TlsSettings.ClientAuthentication.YES) {
            engine.setNeedClientAuth(true);
        } else {
            engine.setWantClientAuth(authentication == TlsSettings.ClientAuthentication.OPTIONAL);
        }
        return engine;
    }

    SSLEngine forClient() {
        return newEngine(clientContext, true);
    }

    private SSLEngine newEngine(SSLContext context, boolean client) {
        SSLEngine engine = context.createSSLEngine();
        engine.setUseClientMode(client);
        engine.setSSLParameters(parameters);
        return engine;
    }

    private TlsCredentials trust(TlsSettings settings) throws IOException {
        List<Path> places = Stream.of(settings.authorityFile, settings.authorityFolder)
                .flatMap(setting -> folder.resolve(setting.get()).stream())
                .toList();
        boolean checksPeers = settings.clientAuthentication.get() != TlsSettings.ClientAuthentication.NO
                || settings.replication.get()
                || settings.cluster.get();
        if (places.isEmpty() && checksPeers) {
            throw new IOException("Either tls-ca-cert-file or tls-ca-cert-dir must be specified when tls-cluster, "
                    + "tls-replication or tls-auth-clients are enabled!");
        }
        return TlsCredentials.anonymous().trusting(places);
    }

    private TlsCredentials identify(TlsCredentials trust, TlsSettings.Identity identity) throws IOException {
        return trust.identifiedBy(
                required(identity.certificate()),
                required(identity.key()),
                Utf8.fromWire(identity.password().get()));
    }

    private Path required(Setting<Path> file) throws IOException {
        return folder.resolve(file.get()).orElseThrow(() -> new IOException("No " + file.name() + " configured!"));
    }

    private static SSLParameters choose(TlsSettings settings, SSLParameters available) throws IOException {
        List<String> suites = List.of(available.getCipherSuites());
        List<String> modern = CipherList.forTls13(settings.cipherSuites.get(), suites);
        List<String> older = CipherList.forTls12(settings.ciphers.get(), suites);
        if (modern.isEmpty() || older.isEmpty()) {
            Setting<String> list = modern.isEmpty() ? settings.cipherSuites : settings.ciphers;
            throw new IOException("Failed to configure ciphers: " + list.name() + " names none that the JDK allows");
        }
        SSLParameters chosen = new SSLParameters(
                Stream.concat(modern.stream(), older.stream()).toArray(String[]::new),
                protocols(settings.protocols.get(), available.getProtocols()));
        chosen.setUseCipherSuitesOrder(settings.prefersServerCiphers.get());
        return chosen;
    }

    private static String[] protocols(String list, String[] available) throws IOException {
        List<String> wanted = List.of((list.isBlank() ? "TLSv1.2 TLSv1.3" : list.strip()).split("\\s+"));
        if (!wanted.stream().allMatch(name -> KNOWN_PROTOCOLS.stream().anyMatch(name::equalsIgnoreCase))) {
            throw new IOException("Invalid tls-protocols specified. Use a combination of "
                    + "'TLSv1', 'TLSv1.1', 'TLSv1.2' and 'TLSv1.3'.");
        }
        String[] usable = Arrays.stream(available)
                .filter(name -> wanted.stream().anyMatch(name::equalsIgnoreCase))
                .toArray(String[]::new);
        if (usable.length == 0) {
            throw new IOException("Invalid tls-protocols specified. The JDK allows only " + Arrays.toString(available));
        }
        return usable;
    }
}
