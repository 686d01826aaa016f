package io.aeredis.server.feature.acl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** All that rules say about a user. A new one is off, and may do nothing. */
final class Profile {
    private final Supplier<Selector> newSelector;
    private final Passwords passwords;

    /** The first is the root selector, which rules outside parentheses change. */
    private final List<Selector> selectors = new ArrayList<>();

    private boolean enabled;
    private boolean skipsSanitizing;

    Profile(Supplier<Selector> newSelector) {
        this.newSelector = newSelector;
        passwords = new Passwords();
        selectors.add(newSelector.get());
    }

    Profile(Profile original) {
        newSelector = original.newSelector;
        passwords = new Passwords(original.passwords);
        original.selectors.forEach(selector -> selectors.add(new Selector(selector)));
        enabled = original.enabled;
        skipsSanitizing = original.skipsSanitizing;
    }

    void apply(String rule) throws RuleException {
        String lowered = Words.lower(rule);
        switch (lowered) {
            case "" -> {}
            case "on", "off" -> enabled = lowered.equals("on");
            case "sanitize-payload", "skip-sanitize-payload" -> skipsSanitizing = lowered.startsWith("skip");
            case "nopass", "resetpass" -> passwords.clear(lowered.equals("nopass"));
            case "clearselectors" -> selectors.subList(1, selectors.size()).clear();
            case "reset" -> {
                enabled = false;
                skipsSanitizing = false;
                passwords.clear(false);
                selectors.clear();
                selectors.add(newSelector.get());
            }
            default -> applyPrefixed(rule);
        }
    }

    private void applyPrefixed(String rule) throws RuleException {
        String rest = rule.substring(1);
        switch (rule.charAt(0)) {
            case '>' -> passwords.add(Passwords.hash(rest));
            case '#' -> passwords.add(Passwords.checkedHash(rest));
            case '<' -> passwords.remove(Passwords.hash(rest));
            case '!' -> passwords.remove(Passwords.checkedHash(rest));
            case '(' -> addSelector(rest.substring(0, rest.length() - 1));
            default -> selectors.get(0).apply(rule);
        }
    }

    private void addSelector(String rules) throws RuleException {
        Selector selector = newSelector.get();
        for (byte[] rule : QuotedWords.split(rules.getBytes(ISO_8859_1)).orElseThrow(RuleException::syntax)) {
            selector.apply(new String(rule, ISO_8859_1));
        }
        selectors.add(selector);
    }

    boolean isEnabled() {
        return enabled;
    }

    Passwords passwords() {
        return passwords;
    }

    List<Selector> selectors() {
        return Collections.unmodifiableList(selectors);
    }

    boolean allowsEverything() {
        return selectors.get(0).allowsEverything();
    }

    /** Returns null if a selector allows the request. */
    Denial check(Command command, Arguments request, RequestKeys keys) {
        Denial furthest = Denial.OF_COMMAND;
        for (int i = 0; i < selectors.size(); i++) {
            Denial denial = selectors.get(i).check(command, request, keys);
            if (denial == null) {
                return null;
            }
            furthest = denial.isFurtherThan(furthest) ? denial : furthest;
        }
        return furthest;
    }

    boolean allowsChannel(Slice channel, boolean isPattern) {
        return selectors.stream().anyMatch(selector -> selector.allowsChannel(channel, isPattern));
    }

    List<String> flags() {
        List<String> flags = new ArrayList<>(List.of(enabled ? "on" : "off"));
        if (passwords.acceptsAny()) {
            flags.add("nopass");
        }
        flags.add(skipsSanitizing ? "skip-sanitize-payload" : "sanitize-payload");
        return flags;
    }

    /** Returns rules that make this profile from a new one. */
    String describe() {
        List<String> rules = flags();
        passwords.hashes().forEach(hash -> rules.add("#" + hash));
        rules.add(selectors.get(0).describe());
        selectors.stream().skip(1).forEach(selector -> rules.add("(" + selector.describe() + ")"));
        return String.join(" ", rules);
    }
}
