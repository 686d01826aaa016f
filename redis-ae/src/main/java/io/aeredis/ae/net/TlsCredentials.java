package io.aeredis.ae.net;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManager;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;

/**
 * Who one side of a connection is, and whom it trusts, as read from PEM files. Each failure has a message of one line
 * that names the file. A peer's name is not compared with its certificate, as in Redis.
 */
public final class TlsCredentials {
    /** The store exists only in memory, on the way to the key manager. */
    private static final String STORE_PASSWORD = "unused";

    private final KeyManager[] identity;
    private final TrustManager[] trust;

    private TlsCredentials(KeyManager[] identity, TrustManager[] trust) {
        this.identity = identity;
        this.trust = trust;
    }

    /** Returns credentials with no certificate of their own, which trust the JDK's authorities. */
    public static TlsCredentials anonymous() {
        return new TlsCredentials(null, null);
    }

    /** Adds a certificate, followed in its file by any intermediate ones, and its key. The password may be empty. */
    public TlsCredentials identifiedBy(Path certificateFile, Path keyFile, String password) throws IOException {
        List<Certificate> chain = load("certificate", certificateFile, TlsCredentials::someCertificates);
        return load("private key", keyFile, file -> {
            PrivateKey key = Pem.privateKey(file, password, chain.get(0).getPublicKey());
            KeyStore store = emptyStore();
            store.setKeyEntry("identity", key, STORE_PASSWORD.toCharArray(), chain.toArray(new Certificate[0]));
            KeyManagerFactory factory = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
            factory.init(store, STORE_PASSWORD.toCharArray());
            return new TlsCredentials(factory.getKeyManagers(), trust);
        });
    }

    /** Trusts the authorities in the given files and folders, and no others. */
    public TlsCredentials trusting(List<Path> places) throws IOException {
        List<Certificate> authorities = new ArrayList<>();
        for (Path place : places) {
            authorities.addAll(load("CA certificate(s)", place, TlsCredentials::someCertificates));
        }
        try {
            KeyStore store = emptyStore();
            for (Certificate authority : authorities) {
                store.setCertificateEntry("authority-" + store.size(), authority);
            }
            TrustManagerFactory factory = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
            factory.init(store);
            return new TlsCredentials(identity, factory.getTrustManagers());
        } catch (GeneralSecurityException e) {
            throw new IOException("Failed to trust " + places + ": " + e.getMessage(), e);
        }
    }

    /** Trusts whatever certificate a server shows, for a user who has asked for that. No client is trusted. */
    public TlsCredentials trustingAnyServer() {
        return new TlsCredentials(identity, new TrustManager[] {new AnyServer()});
    }

    /** Returns a context with a session cache of its own. */
    public SSLContext newContext() {
        try {
            SSLContext context = SSLContext.getInstance("TLS");
            context.init(identity, trust, null);
            return context;
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("This JDK has no TLS", e);
        }
    }

    private static final class AnyServer implements X509TrustManager {
        @Override
        public void checkServerTrusted(X509Certificate[] chain, String keyExchange) {}

        @Override
        public void checkClientTrusted(X509Certificate[] chain, String keyExchange) throws CertificateException {
            throw new CertificateException("no client is trusted");
        }

        @Override
        public X509Certificate[] getAcceptedIssuers() {
            return new X509Certificate[0];
        }
    }

    private interface Loader<T> {
        T load(Path file) throws IOException, GeneralSecurityException;
    }

    private static <T> T load(String what, Path file, Loader<T> loader) throws IOException {
        try {
            return loader.load(file);
        } catch (IOException | GeneralSecurityException e) {
            String cause = e instanceof NoSuchFileException
                    ? "No such file or directory"
                    : e instanceof AccessDeniedException ? "Permission denied" : e.getMessage();
            throw new IOException("Failed to load " + what + ": " + file + ": " + cause, e);
        }
    }

    private static List<Certificate> someCertificates(Path place) throws IOException, GeneralSecurityException {
        List<Certificate> certificates = new ArrayList<>();
        try (Stream<Path> files = Files.isDirectory(place)
                ? Files.list(place).filter(file -> Files.isRegularFile(file) && Files.isReadable(file))
                : Stream.of(place)) {
            for (Path file : files.toList()) {
                certificates.addAll(Pem.certificates(file));
            }
        }
        if (certificates.isEmpty()) {
            throw new GeneralSecurityException("it holds no PEM certificate");
        }
        return certificates;
    }

    private static KeyStore emptyStore() throws IOException, GeneralSecurityException {
        KeyStore store = KeyStore.getInstance("JKS");
        store.load(null, null);
        return store;
    }
}
