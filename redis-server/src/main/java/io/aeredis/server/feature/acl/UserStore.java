package io.aeredis.server.feature.acl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.persist.DurableFiles;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.ConfigFile;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Directive;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Where users last beyond a restart: the ACL file, or else the config file. */
final class UserStore {
    private static final String NO_FILE = "This Redis instance is not configured to use an ACL file. You may want "
            + "to specify users via the ACL SETUSER command and then issue a CONFIG REWRITE (assuming you "
            + "have a Redis configuration file set) in order to store users in the Redis configuration.";

    private final Users users;
    private final Authentication authentication;
    private final DataFolder folder;
    private final Log log;
    private final Setting<Path> fileName;
    private final List<Directive> configured;

    UserStore(FeatureContext context, Users users, Authentication authentication) {
        this.users = users;
        this.authentication = authentication;
        folder = context.folder();
        log = context.log();
        fileName = context.config()
                .setting("aclfile", SettingTypes.path(), "")
                .immutable()
                .describedAs("The file of users that ACL LOAD reads and ACL SAVE writes; empty for none.");
        configured = context.config().claim("user", this::configLines);
        // Rules name commands, which other features have yet to declare.
        context.lifecycle().onStart(Lifecycle.Phase.CONFIGURE, this::loadAtStart);
    }

    /** Runs ACL LOAD. */
    void load(Call call) {
        Optional<String> problem = load(requiredFile());
        if (problem.isPresent()) {
            throw ReplyError.of(problem.get());
        }
        call.reply().ok();
    }

    /** Runs ACL SAVE. */
    void save(Call call) {
        Path file = requiredFile();
        try {
            byte[] content = (String.join("\n", lines()) + "\n").getBytes(ISO_8859_1);
            DurableFiles.rewrite(Files.exists(file) ? file.toRealPath() : file, content);
        } catch (IOException e) {
            log.warning("Saving the ACL file '" + file + "': " + e);
            throw ReplyError.of(
                    "There was an error trying to save the ACLs. Please check the server logs for more information");
        }
        call.reply().ok();
    }

    private List<List<String>> configLines() {
        if (folder.resolve(fileName.get()).isPresent()) {
            return List.of();
        }
        try {
            return lines().stream()
                    .map(UserReader::split)
                    .map(words -> words.subList(1, words.size()))
                    .toList();
        } catch (IOException e) {
            throw new ConfigException("Rewriting config file: " + Utf8.toWire(e.getMessage()), e);
        }
    }

    private void loadAtStart() {
        Optional<Path> file = folder.resolve(fileName.get());
        if (file.isPresent() && !configured.isEmpty()) {
            throw new ConfigException(configured.get(0).origin() + ": 'user': Configuring Redis with users defined in "
                    + "redis.conf and at the same setting an ACL file path is invalid. Use one or the other.");
        }
        Optional<String> problem = file.isPresent() ? load(file.get()) : loadConfigured();
        if (problem.isPresent()) {
            throw new ConfigException("Aborting Redis startup because of ACL errors: " + Utf8.fromWire(problem.get()));
        }
    }

    private Optional<String> loadConfigured() {
        UserReader reader = new UserReader(users);
        for (Directive directive : configured) {
            // An argument, or the setting of an embedded server, may hold all words in one.
            List<String> words = directive.words();
            reader.readUser(
                    directive.origin(), words.size() == 1 ? Directive.split(words.get(0), directive.origin()) : words);
        }
        if (!reader.faults().isEmpty()) {
            return Optional.of(String.join(" ", reader.faults()));
        }
        reader.profiles().forEach((name, profile) -> {
            users.put(name, profile);
            if (!profile.isEnabled()) {
                log.notice("The user '" + Utf8.fromWire(name) + "' is disabled: its rules have no 'on'.");
            }
        });
        warnOfOverruledPassword();
        return Optional.empty();
    }

    /** Replaces all users, or none, and then returns why. */
    private Optional<String> load(Path file) {
        String name = Utf8.toWire(file.toString());
        UserReader reader;
        try {
            reader = new UserReader(users).readFile(name, ConfigFile.lines(Files.readAllBytes(file)));
        } catch (IOException e) {
            return Optional.of("Error loading ACLs, opening file '" + name + "': " + ConfigFile.causeOf(e));
        }
        if (!reader.faults().isEmpty()) {
            return Optional.of(String.join(" ", reader.faults())
                    + " WARNING: ACL errors detected, no change to the previously active ACL rules was performed");
        }
        users.replaceAll(reader.profiles());
        warnOfOverruledPassword();
        return Optional.empty();
    }

    private void warnOfOverruledPassword() {
        if (authentication.isPasswordOverruled()) {
            log.warning("WARNING: 'requirepass' is overruled by the ACL, in which the default user needs no password.");
        }
    }

    private Path requiredFile() {
        return folder.resolve(fileName.get()).orElseThrow(() -> ReplyError.of(NO_FILE));
    }

    /** The format cannot spell every pattern of a selector, and a line that does not load would stop the next start. */
    private List<String> lines() throws IOException {
        List<String> lines = new ArrayList<>();
        for (User user : users.all()) {
            String line = user.describe();
            UserReader reader = new UserReader(users).readFile("", List.of(line));
            if (!reader.faults().isEmpty() || !isAlike(reader.profiles().get(user.name), user.profile)) {
                throw new IOException("The user '" + Utf8.fromWire(user.name) + "' could not be read back");
            }
            lines.add(line);
        }
        return lines;
    }

    private static boolean isAlike(Profile first, Profile second) {
        return first.selectors().stream()
                .map(Selector::describe)
                .toList()
                .equals(second.selectors().stream().map(Selector::describe).toList());
    }
}
