package io.aeredis.server.feature.tls;

import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.log.Log;
import java.nio.file.Path;

/** The settings of TLS. */
final class TlsSettings {
    /** Whether clients must show a certificate. */
    enum ClientAuthentication {
        NO,
        YES,
        OPTIONAL
    }

    /** The three settings that make up a certificate with its key. */
    record Identity(Setting<Path> certificate, Setting<Path> key, Setting<String> password) {}

    final Setting<Long> port;
    final Setting<Boolean> replication;
    final Setting<Boolean> cluster;
    final Setting<ClientAuthentication> clientAuthentication;
    final Identity server;
    final Identity client;
    final Setting<Path> authorityFile;
    final Setting<Path> authorityFolder;
    final Setting<String> protocols;
    final Setting<String> ciphers;
    final Setting<String> cipherSuites;
    final Setting<Boolean> prefersServerCiphers;
    final Setting<Boolean> cachesSessions;
    final Setting<Long> cacheSize;
    final Setting<Long> cacheSeconds;

    private final Config config;
    private final Runnable onChange;

    TlsSettings(Config config, Log log, Runnable onChange) {
        this.config = config;
        this.onChange = onChange;
        SettingType<Boolean> yesNo = SettingTypes.yesNo();
        SettingType<String> text = SettingTypes.text();
        SettingType<Long> count = SettingTypes.integer(0, Integer.MAX_VALUE);
        port = declare("tls-port", SettingTypes.integer(0, 65535), "0", "The port for TLS; 0 for none.");
        replication = declare("tls-replication", yesNo, "no", "Whether a replica reaches its master over TLS.");
        cluster = declare("tls-cluster", yesNo, "no", "Whether the cluster bus and MIGRATE use TLS.");
        clientAuthentication = declare(
                "tls-auth-clients",
                SettingTypes.oneOf(ClientAuthentication.class),
                "yes",
                "Whether clients must show a certificate. An optional one must be valid if it is shown.");
        server = identity("tls-", "the server's certificate");
        client = identity("tls-client-", "another certificate for outgoing connections");
        authorityFile = file("tls-ca-cert-file", "A PEM file of the authorities that peers' certificates come from.");
        authorityFolder = file("tls-ca-cert-dir", "A folder of PEM files of such authorities.");
        protocols = declare("tls-protocols", text, "", "The versions of TLS; empty for \"TLSv1.2 TLSv1.3\".");
        ciphers = declare("tls-ciphers", text, "", "The ciphers of TLS 1.2, as a list in OpenSSL's form.");
        cipherSuites = declare("tls-ciphersuites", text, "", "The cipher suites of TLS 1.3, with colons between them.");
        prefersServerCiphers = declare(
                "tls-prefer-server-ciphers", yesNo, "no", "Whether the server's order of ciphers beats the client's.");
        cachesSessions = declare("tls-session-caching", yesNo, "yes", "Whether clients may resume sessions.");
        cacheSize = declare("tls-session-cache-size", count, "20480", "How many sessions are kept; 0 for no limit.");
        cacheSeconds = declare("tls-session-cache-timeout", count, "300", "For how many seconds a session is kept.");
        String reason = "the JDK uses the standard Diffie-Hellman groups.";
        config.setting("tls-dh-params-file", text, "")
                .describedAs("Has no effect: " + reason)
                .watch(name -> {
                    if (!name.isEmpty()) {
                        log.warning("The setting 'tls-dh-params-file' has no effect: " + reason);
                    }
                });
    }

    boolean isInUse() {
        return port.get() != 0 || replication.get() || cluster.get();
    }

    private Identity identity(String prefix, String what) {
        return new Identity(
                file(prefix + "cert-file", "The PEM file of " + what + ", followed by any intermediate ones."),
                file(prefix + "key-file", "The PEM file of the private key of " + what + "."),
                declare(prefix + "key-file-pass", SettingTypes.text(), "", "The password of `" + prefix + "key-file`.")
                        .secret());
    }

    /** A renewed certificate tends to have the name of the old one. */
    private Setting<Path> file(String name, String description) {
        return declare(name, SettingTypes.path(), "", description).appliedEvenIfUnchanged();
    }

    private <T> Setting<T> declare(String name, SettingType<T> type, String defaultText, String description) {
        return config.setting(name, type, defaultText).describedAs(description).onChange(unused -> onChange.run());
    }
}
