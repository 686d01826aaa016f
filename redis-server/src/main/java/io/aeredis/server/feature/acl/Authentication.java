package io.aeredis.server.feature.acl;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.info.Counter;
import io.aeredis.server.spi.Accounts;
import io.aeredis.server.spi.FeatureContext;
import java.util.Optional;
import java.util.function.Predicate;

/** Logging in, {@code requirepass}, and the protected mode that applies while the default user has no password. */
final class Authentication implements Accounts, ClientListener {
    private static final String PROTECTED =
            "Redis is running in protected mode because protected mode is enabled and no "
                    + "password is set for the default user. It only takes connections from this "
                    + "machine. To let others in, set a password with 'requirepass', or, on a network "
                    + "that you trust, set 'protected-mode no': in the config file, as an argument, or "
                    + "with CONFIG SET from this machine.";

    private final Users users;
    private final DenialLog log;
    private final Clients clients;
    private final Counter rejected;
    private final Setting<String> password;
    private final Setting<Boolean> protectedMode;

    Authentication(FeatureContext context, Users users, DenialLog log) {
        this.users = users;
        this.log = log;
        clients = context.clients();
        rejected = context.info().counter("rejected_connections");
        password = context.config()
                .setting("requirepass", SettingTypes.text(), "")
                .secret()
                .describedAs("The one password of the default user; empty for none.")
                .watch(this::setDefaultPassword);
        protectedMode = context.config()
                .setting("protected-mode", SettingTypes.yesNo(), "yes")
                .describedAs("Whether a server without a password refuses clients from other machines.");
        clients.addListener(this);
        clients.setLoginRule(client -> !isLoggedIn(client));
        Admission.Switch check = context.dispatcher().addAdmission(Admission.Stage.AUTHENTICATION, call -> {
            if (!isLoggedIn(call.client()) && !call.command().is(CommandFlag.NO_AUTH)) {
                throw ReplyError.coded("NOAUTH", "Authentication required.");
            }
            return true;
        });
        users.watch(() -> check.set(!isOpenToAll()));
    }

    @Override
    public void connected(Client client) {
        reset(client);
        if (protectedMode.get()
                && defaultPasswords().acceptsAny()
                && !client.connection().remote().isLocal()) {
            rejected.increment();
            client.reply().error("DENIED " + PROTECTED);
            clients.closeAfterReply(client);
        }
    }

    @Override
    public void reset(Client client) {
        // The transaction or script of a closed client may still be running, and must not gain the default's rights.
        if (!client.is(ClientFlag.CLOSED)) {
            users.assign(client, users.defaultUser());
            client.set(ClientFlag.AUTHENTICATED, isOpenToAll());
        }
    }

    private boolean isLoggedIn(Client client) {
        return client.caller().is(ClientFlag.AUTHENTICATED) || client.caller().is(ClientFlag.OBEYED) || isOpenToAll();
    }

    @Override
    public void logIn(Call call, Slice name, Slice given) {
        // Hashing comes first, so that the time does not tell which users exist.
        String hash = Passwords.hash(given.toString());
        User user = users.find(name.toString())
                .filter(found -> found.profile.passwords().accepts(hash) && found.profile.isEnabled())
                .orElse(null);
        if (user == null) {
            log.add(call, Denial.Reason.AUTH, call.arg(0).toString(), name.toString());
            throw ReplyError.coded("WRONGPASS", "invalid username-password pair or user is disabled.");
        }
        users.assign(call.client(), user);
        call.client().set(ClientFlag.AUTHENTICATED, true);
    }

    @Override
    public Optional<Predicate<Client>> clientsOf(String name) {
        return users.find(name).map(user -> client -> users.of(client).equals(user));
    }

    /** Runs AUTH. */
    void auth(Call call) {
        if (call.argCount() > 3) {
            throw ReplyError.syntax();
        }
        if (call.argCount() == 2 && defaultPasswords().acceptsAny()) {
            throw ReplyError.of("AUTH <password> called without any password configured for the default user. "
                    + "Are you sure your configuration is correct?");
        }
        logIn(call, call.argCount() == 3 ? call.arg(1) : Slice.of(Users.DEFAULT), call.arg(call.argCount() - 1));
        call.reply().ok();
    }

    /** Tells whether {@code requirepass} is set, and yet the default user needs no password. */
    boolean isPasswordOverruled() {
        return !password.get().isEmpty() && isOpenToAll();
    }

    private boolean isOpenToAll() {
        return defaultPasswords().acceptsAny() && users.defaultUser().profile.isEnabled();
    }

    private Passwords defaultPasswords() {
        return users.defaultUser().profile.passwords();
    }

    private void setDefaultPassword(String text) {
        Profile profile = new Profile(users.defaultUser().profile);
        profile.passwords().clear(text.isEmpty());
        if (!text.isEmpty()) {
            profile.passwords().add(Passwords.hash(text));
        }
        users.put(Users.DEFAULT, profile);
    }
}
