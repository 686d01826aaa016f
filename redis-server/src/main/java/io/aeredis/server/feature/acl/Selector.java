package io.aeredis.server.feature.acl;

import io.aeredis.ds.bytes.Glob;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.ChannelSpec;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandTable;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One set of commands, key patterns and channel patterns, which must allow a request as a whole. */
final class Selector {
    private static final int READ_WRITE = RequestKeys.READ | RequestKeys.WRITE;
    private static final Pattern KEY_RULE =
            Pattern.compile("(?:%(r|w|rw|wr))?~(.*)", Pattern.CASE_INSENSITIVE | Pattern.DOTALL);

    private record KeyPattern(Slice glob, int access) {
        boolean grants(int need) {
            return (access & need) == need;
        }

        @Override
        public String toString() {
            return (access == READ_WRITE ? "~" : access == RequestKeys.READ ? "%R~" : "%W~") + glob;
        }
    }

    private final CommandRules commands;
    private final List<KeyPattern> keys = new ArrayList<>();
    private final List<Slice> channels = new ArrayList<>();
    private boolean allKeys;
    private boolean allChannels;

    Selector(CommandTable table, boolean allChannels) {
        this.commands = new CommandRules(table);
        this.allChannels = allChannels;
    }

    Selector(Selector original) {
        commands = new CommandRules(original.commands);
        keys.addAll(original.keys);
        channels.addAll(original.channels);
        allKeys = original.allKeys;
        allChannels = original.allChannels;
    }

    void apply(String rule) throws RuleException {
        String lowered = Words.lower(rule);
        switch (lowered) {
            case "allkeys", "~*", "resetkeys" -> {
                allKeys = !lowered.equals("resetkeys");
                keys.clear();
            }
            case "allchannels", "&*", "resetchannels" -> {
                allChannels = !lowered.equals("resetchannels");
                channels.clear();
            }
            case "allcommands", "nocommands" -> commands.apply(lowered.equals("allcommands"), "@all");
            default -> applyPrefixed(rule);
        }
    }

    private void applyPrefixed(String rule) throws RuleException {
        switch (rule.isEmpty() ? ' ' : rule.charAt(0)) {
            case '~', '%' -> addKeyPattern(rule);
            case '&' -> addChannelPattern(rule.substring(1));
            case '+', '-' -> commands.apply(rule.startsWith("+"), Words.lower(rule.substring(1)));
            default -> throw RuleException.syntax();
        }
    }

    private void addKeyPattern(String rule) throws RuleException {
        if (allKeys) {
            throw afterStar("keys", "patterns");
        }
        Matcher parts = KEY_RULE.matcher(Words.checked(rule));
        if (!parts.matches()) {
            throw RuleException.syntax();
        }
        String letters = parts.group(1) == null ? "rw" : Words.lower(parts.group(1));
        int access = (letters.contains("r") ? RequestKeys.READ : 0) | (letters.contains("w") ? RequestKeys.WRITE : 0);
        Slice glob = Slice.of(parts.group(2));
        for (int i = 0; i < keys.size(); i++) {
            if (keys.get(i).glob().equals(glob)) {
                keys.set(i, new KeyPattern(glob, access | keys.get(i).access()));
                return;
            }
        }
        keys.add(new KeyPattern(glob, access));
    }

    private void addChannelPattern(String pattern) throws RuleException {
        if (allChannels) {
            throw afterStar("channels", "channels");
        }
        Slice glob = Slice.of(Words.checked(pattern));
        if (!channels.contains(glob)) {
            channels.add(glob);
        }
    }

    private static RuleException afterStar(String kind, String items) {
        return new RuleException(
                "Adding a pattern after the * pattern (or the 'all" + kind + "' flag) is not valid and "
                        + "does not have any effect. Try 'reset" + kind + "' to start with an empty list of " + items);
    }

    boolean allowsEverything() {
        return allKeys && allChannels && commands.allowsAll();
    }

    /** Returns null if the request is allowed. */
    Denial check(Command command, Arguments request, RequestKeys requestKeys) {
        if (!commands.allows(command, request)) {
            return Denial.OF_COMMAND;
        }
        for (int i = 0; !allKeys && i < requestKeys.count(); i++) {
            if (!allowsKey(request.get(requestKeys.position(i)), requestKeys.need(i))) {
                return new Denial(Denial.Reason.KEY, requestKeys.position(i));
            }
        }
        ChannelSpec spec = command.channels();
        for (int i = 1; i <= spec.last() && i < request.count(); i++) {
            if (!allowsChannel(request.get(i), spec.arePatterns())) {
                return new Denial(Denial.Reason.CHANNEL, i);
            }
        }
        return null;
    }

    private boolean allowsKey(Slice key, int need) {
        for (int i = 0; i < keys.size(); i++) {
            if (keys.get(i).grants(need) && Glob.matches(keys.get(i).glob(), key)) {
                return true;
            }
        }
        return false;
    }

    boolean allowsReadingAnyKey() {
        return allKeys
                || keys.stream()
                        .anyMatch(key ->
                                key.grants(RequestKeys.READ) && key.glob().is("*"));
    }

    /** A pattern is allowed only by the very same pattern. */
    boolean allowsChannel(Slice channel, boolean isPattern) {
        return allChannels
                || (isPattern
                        ? channels.contains(channel)
                        : channels.stream().anyMatch(glob -> Glob.matches(glob, channel)));
    }

    String describeCommands() {
        return commands.describe();
    }

    String describeKeys() {
        // A plain star would be read back as allkeys, which no pattern may follow.
        return allKeys
                ? "~*"
                : keys.stream()
                        .map(KeyPattern::toString)
                        .map(rule -> rule.equals("~*") && keys.size() > 1 ? "%RW~*" : rule)
                        .collect(Collectors.joining(" "));
    }

    String describeChannels() {
        return allChannels ? "&*" : channels.stream().map(glob -> "&" + glob).collect(Collectors.joining(" "));
    }

    /** Returns rules that make this selector, whatever {@code acl-pubsub-default} is. */
    String describe() {
        return Stream.of(describeKeys(), allChannels ? "" : "resetchannels", describeChannels(), describeCommands())
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining(" "));
    }
}
