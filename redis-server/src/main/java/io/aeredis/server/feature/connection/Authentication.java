package io.aeredis.server.feature.connection;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.info.Counter;
import io.aeredis.server.spi.FeatureContext;
import java.security.MessageDigest;

/** The password of the default user, and the protected mode that applies while there is none. */
final class Authentication implements ClientListener {
    static final String DEFAULT_USER = "default";

    private static final String PROTECTED =
            "Redis is running in protected mode because protected mode is enabled and no "
                    + "password is set for the default user. It only takes connections from this "
                    + "machine. To let others in, set a password with 'requirepass', or, on a network "
                    + "that you trust, set 'protected-mode no': in the config file, as an argument, or "
                    + "with CONFIG SET from this machine.";

    private final Setting<String> password;
    private final Setting<Boolean> protectedMode;
    private final Clients clients;
    private final Counter rejected;
    private final Counter denied;

    Authentication(FeatureContext context) {
        clients = context.clients();
        rejected = context.info().counter("rejected_connections");
        denied = context.info().counter("acl_access_denied_auth");
        password = context.config()
                .setting("requirepass", SettingTypes.text(), "")
                .describedAs("The password that clients must give with AUTH; empty for none.");
        protectedMode = context.config()
                .setting("protected-mode", SettingTypes.yesNo(), "yes")
                .describedAs("Whether a server without a password refuses clients from other machines.");
        clients.addListener(this);
        clients.addField("user", client -> DEFAULT_USER);
        context.dispatcher().addAdmission(Admission.Stage.AUTHENTICATION, call -> {
            if (!isLoggedIn(call.client()) && !call.command().is(CommandFlag.NO_AUTH)) {
                throw ReplyError.coded("NOAUTH", "Authentication required.");
            }
            return true;
        });
    }

    @Override
    public void connected(Client client) {
        reset(client);
        if (protectedMode.get()
                && password.get().isEmpty()
                && !client.connection().remote().isLocal()) {
            rejected.increment();
            client.reply().error("DENIED " + PROTECTED);
            clients.closeAfterReply(client);
        }
    }

    @Override
    public void reset(Client client) {
        client.set(ClientFlag.AUTHENTICATED, password.get().isEmpty());
    }

    boolean isLoggedIn(Client client) {
        return client.is(ClientFlag.AUTHENTICATED) || password.get().isEmpty();
    }

    void logIn(Client client, Slice given) {
        if (password.get().isEmpty()) {
            throw ReplyError.of("AUTH <password> called without any password configured for the default user. "
                    + "Are you sure your configuration is correct?");
        }
        logIn(client, Slice.of(DEFAULT_USER), given);
    }

    void logIn(Client client, Slice user, Slice given) {
        // The time that this takes depends only on the length of what was given.
        boolean matches = password.get().isEmpty()
                || MessageDigest.isEqual(given.toByteArray(), password.get().getBytes(ISO_8859_1));
        if (!matches || !user.toString().equals(DEFAULT_USER)) {
            denied.increment();
            throw ReplyError.coded("WRONGPASS", "invalid username-password pair or user is disabled.");
        }
        client.set(ClientFlag.AUTHENTICATED, true);
    }
}
