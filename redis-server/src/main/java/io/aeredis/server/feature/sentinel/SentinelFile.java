package io.aeredis.server.feature.sentinel;

import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Directive;
import io.aeredis.server.feature.sentinel.machine.Address;
import io.aeredis.server.feature.sentinel.machine.Group;
import io.aeredis.server.feature.sentinel.machine.Instance;
import io.aeredis.server.feature.sentinel.machine.Option;
import io.aeredis.server.feature.sentinel.machine.OptionValues;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.feature.sentinel.machine.Server;
import io.aeredis.server.info.RandomIds;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The {@code sentinel} lines of the config file, which hold a Sentinel's options and all that it must remember. */
final class SentinelFile {
    private static final String UNKNOWN = "Unrecognized sentinel configuration statement.";

    private final Sentinel sentinel;
    private final Predicate<String> isRunnable;

    SentinelFile(Sentinel sentinel, Predicate<String> isRunnable) {
        this.sentinel = sentinel;
        this.isRunnable = isRunnable;
    }

    /** Returns why a script is refused. */
    static String unrunnable(Option script) {
        return (script == Option.NOTIFICATION_SCRIPT ? "Notification" : "Client reconfiguration")
                + " script seems non existing or non executable";
    }

    /** Lines may come in any order: the Sentinel's own are read first, then the masters, then what refers to those. */
    void load(List<Directive> directives) {
        List<Directive> ordered = directives.stream()
                .filter(directive -> !directive.words().isEmpty())
                .sorted(Comparator.comparingInt(directive -> directive.words().size() == 2
                        ? 0
                        : keyOf(directive.words()).equals("monitor") ? 1 : 2))
                .toList();
        for (Directive directive : ordered) {
            try {
                read(directive.words());
            } catch (ConfigException e) {
                throw directive.failure(e.getMessage());
            }
        }
    }

    /** Returns each line as its words after "sentinel". */
    List<List<String>> lines() {
        List<List<String>> lines = new ArrayList<>();
        lines.add(List.of("myid", sentinel.id()));
        addOptions(lines, Option.Scope.GLOBAL, sentinel.options(), List.of());
        sentinel.groups().forEach(group -> addGroup(lines, group));
        lines.add(List.of("current-epoch", Long.toString(sentinel.epoch())));
        return lines;
    }

    /** Once a replica is promoted, the file is as it will be after the failover. */
    private void addGroup(List<List<String>> lines, Group group) {
        Server master = group.currentMaster();
        lines.add(line("monitor", group, master, group.options().text(Option.QUORUM)));
        addOptions(lines, Option.Scope.MASTER, group.options(), List.of(group.name()));
        lines.add(List.of("config-epoch", group.name(), Long.toString(group.configEpoch())));
        lines.add(
                List.of("leader-epoch", group.name(), Long.toString(group.vote().epoch())));
        // Two names may have come to mean one address, and a file that repeats a replica does not load.
        List<Address> listed = new ArrayList<>(List.of(master.address()));
        for (Server server : Stream.concat(group.replicas().stream(), Stream.of(group.master()))
                .toList()) {
            if (listed.stream().noneMatch(server.address()::isSameAs)) {
                listed.add(server.address());
                lines.add(line("known-replica", group, server));
            }
        }
        group.peers().forEach(peer -> lines.add(line("known-sentinel", group, peer, peer.name())));
        group.renamedCommands()
                .forEach((name, newName) -> lines.add(List.of("rename-command", group.name(), name, newName)));
    }

    private static void addOptions(
            List<List<String>> lines, Option.Scope scope, OptionValues values, List<String> owner) {
        for (Option option : Option.of(scope)) {
            if (option != Option.QUORUM
                    && values.wasGiven(option)
                    && !values.text(option).isEmpty()) {
                lines.add(Stream.of(List.of(option.key()), owner, List.of(values.text(option)))
                        .flatMap(List::stream)
                        .toList());
            }
        }
    }

    private List<String> line(String key, Group group, Instance instance, String... more) {
        Address address = instance.address();
        return Stream.concat(
                        Stream.of(key, group.name(), sentinel.announced(address), Integer.toString(address.port())),
                        Arrays.stream(more))
                .toList();
    }

    private void read(List<String> words) {
        switch (keyOf(words) + "/" + words.size()) {
            case "myid/2" -> {
                require(words.get(1).length() == RandomIds.LENGTH, "Malformed Sentinel id in myid option.");
                sentinel.restoreId(words.get(1));
            }
            case "current-epoch/2" -> sentinel.restoreEpoch(epoch(words.get(1)));
            case "monitor/5" -> {
                require(Option.QUORUM.accepts(words.get(4)), "Quorum must be 1 or greater.");
                require(sentinel.group(words.get(1)).isEmpty(), "Duplicate master name.");
                sentinel.monitor(words.get(1), address(words), Long.parseLong(words.get(4)));
            }
            case "config-epoch/3" -> group(words).setConfigEpoch(epoch(words.get(2)));
            case "leader-epoch/3" -> group(words).restoreVote(epoch(words.get(2)));
            case "known-replica/4", "known-slave/4" ->
                require(
                        group(words).addReplica(address(words)).isPresent(),
                        "Duplicate hostname and port for replica.");
            case "known-sentinel/5" ->
                require(
                        group(words).addPeer(address(words), words.get(4)).isPresent(),
                        "Duplicate runid for sentinel.");
            case "known-sentinel/4" -> {
                // An old form without an id. Its next hello brings that Sentinel back.
            }
            case "rename-command/4" -> {
                require(
                        !group(words).renamedCommands().containsKey(words.get(2)),
                        "Same command renamed multiple times with rename-command.");
                group(words).renameCommand(words.get(2), words.get(3));
            }
            default -> readOption(words);
        }
    }

    private void readOption(List<String> words) {
        boolean global = words.size() == 2;
        Option option = Option.find(global ? Option.Scope.GLOBAL : Option.Scope.MASTER, words.get(0))
                .filter(found -> found != Option.QUORUM && (global || words.size() == 3))
                .orElseThrow(() -> new ConfigException(UNKNOWN));
        OptionValues values = global ? sentinel.options() : group(words).options();
        String value = words.get(words.size() - 1);
        require(
                option.accepts(value),
                switch (option.kind()) {
                    case FLAG -> "Please specify yes or no for the " + option.key() + " option.";
                    case PORT -> "Invalid port number.";
                    case NATURAL -> "negative time parameter.";
                    default ->
                        option == Option.PARALLEL_SYNCS
                                ? "parallel-syncs must be 1 or greater."
                                : "negative or zero time parameter.";
                });
        require(option.kind() != Option.Kind.SCRIPT || isRunnable.test(value), unrunnable(option) + ".");
        values.set(option, value);
    }

    private Group group(List<String> words) {
        return sentinel.group(words.get(1))
                .orElseThrow(() -> new ConfigException("No such master with specified name."));
    }

    private Address address(List<String> words) {
        require(Option.isNumber(words.get(3), 0, Option.MAX_PORT), "Invalid port number.");
        return sentinel.address(words.get(2), Integer.parseInt(words.get(3)))
                .orElseThrow(() -> new ConfigException("Can't resolve instance hostname."));
    }

    private static long epoch(String word) {
        require(Option.isNumber(word, 0, Long.MAX_VALUE / 2), "Invalid epoch.");
        return Long.parseLong(word);
    }

    private static String keyOf(List<String> words) {
        return words.get(0).toLowerCase(Locale.ROOT);
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new ConfigException(otherwise);
        }
    }
}
