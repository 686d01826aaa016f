package io.aeredis.server.feature.acl;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientSlot;
import io.aeredis.server.client.Clients;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Services;
import io.aeredis.server.spi.Subscribers;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The users, which client is which, and what a change means for the clients. */
final class Users {
    static final String DEFAULT = "default";

    private final Map<String, User> byName = new TreeMap<>();
    private final List<Runnable> watchers = new ArrayList<>();
    private final Clients clients;
    private final Dispatcher dispatcher;
    private final Services services;
    private final ClientSlot<User> slot;
    private final Setting<String> channelsAtFirst;
    private final User defaultUser;

    Users(FeatureContext context) {
        clients = context.clients();
        dispatcher = context.dispatcher();
        services = context.services();
        slot = clients.newSlot(User.class);
        channelsAtFirst = context.config()
                .setting("acl-pubsub-default", SettingTypes.oneOf("allchannels", "resetchannels"), "resetchannels")
                .describedAs("Whether a new user or selector starts with all channels, or with none.");
        defaultUser = new User(DEFAULT, openProfile());
        byName.put(DEFAULT, defaultUser);
        clients.addField("user", client -> of(client).name);
    }

    /** Calls the watcher now, and after each change to a user. */
    void watch(Runnable watcher) {
        watchers.add(watcher);
        watcher.run();
    }

    Profile newProfile() {
        return new Profile(
                () -> new Selector(dispatcher.commands(), channelsAtFirst.get().equals("allchannels")));
    }

    /** Returns the profile that the default user has until it is given another. */
    private Profile openProfile() {
        Profile profile = newProfile();
        try {
            for (String rule : List.of("on", "nopass", "allkeys", "allchannels", "allcommands")) {
                profile.apply(rule);
            }
        } catch (RuleException e) {
            throw new IllegalStateException(e);
        }
        return profile;
    }

    User defaultUser() {
        return defaultUser;
    }

    Optional<User> find(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    /** Returns the users in the order of their names. */
    Collection<User> all() {
        return Collections.unmodifiableCollection(byName.values());
    }

    User of(Client client) {
        User user = slot.get(client.caller());
        return user == null ? defaultUser : user;
    }

    void assign(Client client, User user) {
        slot.set(client, user.equals(defaultUser) ? null : user);
    }

    /** Tells whether a request could be refused. A deleted user counts while its client finishes a transaction. */
    boolean isAnyRestricted() {
        return Stream.concat(all().stream(), clients.all().stream().map(this::of))
                .anyMatch(user -> !user.profile.allowsEverything());
    }

    /** Creates or changes a user, and closes those of its clients that are subscribed to what it may no longer hear. */
    void put(String name, Profile profile) {
        store(name, profile);
        watchers.forEach(Runnable::run);
    }

    /** Deletes a user and closes its clients. Returns whether there was one. */
    boolean remove(String name) {
        User user = byName.remove(name);
        if (user != null) {
            close(client -> of(client).equals(user));
            watchers.forEach(Runnable::run);
        }
        return user != null;
    }

    /** Replaces all users, and closes the clients of all but the default one. */
    void replaceAll(Map<String, Profile> profiles) {
        close(client -> !of(client).equals(defaultUser));
        byName.keySet().retainAll(Set.of(DEFAULT));
        profiles.forEach(this::store);
        if (!profiles.containsKey(DEFAULT)) {
            store(DEFAULT, openProfile());
        }
        watchers.forEach(Runnable::run);
    }

    private void store(String name, Profile profile) {
        User user = byName.putIfAbsent(name, new User(name, profile));
        if (user != null) {
            user.profile = profile;
            close(client -> client.is(ClientFlag.SUBSCRIBED) && of(client).equals(user) && !mayHear(client, profile));
        }
    }

    private boolean mayHear(Client client, Profile profile) {
        Subscribers subscribers = services.get(Subscribers.class);
        return subscribers.channelsOf(client).allMatch(channel -> profile.allowsChannel(channel, false))
                && subscribers.patternsOf(client).allMatch(pattern -> profile.allowsChannel(pattern, true));
    }

    private void close(Predicate<Client> condition) {
        for (Client client : clients.all().stream().filter(condition).toList()) {
            if (client.equals(dispatcher.currentClient())) {
                clients.closeAfterReply(client);
            } else {
                clients.close(client);
            }
        }
    }
}
