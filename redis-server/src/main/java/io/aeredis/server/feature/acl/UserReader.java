package io.aeredis.server.feature.acl;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the definitions of users, as the ACL file and the {@code user} lines of the config file have them. */
final class UserReader {
    private static final Pattern WORD = Pattern.compile("\\S+");

    private final Map<String, Profile> profiles = new LinkedHashMap<>();
    private final List<String> faults = new ArrayList<>();
    private final Users users;

    UserReader(Users users) {
        this.users = users;
    }

    static List<String> split(String line) {
        return WORD.matcher(line).results().map(MatchResult::group).toList();
    }

    /** Reads an ACL file. Quotes mean nothing in it, except inside a selector. */
    UserReader readFile(String name, List<String> lines) {
        int number = 0;
        for (String line : lines) {
            String origin = name + ":" + ++number;
            List<String> words = split(line);
            if (words.isEmpty() || words.get(0).startsWith("#")) {
                continue;
            }
            if (words.size() < 2 || !words.get(0).equalsIgnoreCase("user")) {
                faults.add(origin + " should start with user keyword followed by the username.");
            } else {
                readUser(origin, words.subList(1, words.size()));
            }
        }
        return this;
    }

    /** Reads a name and its rules. */
    void readUser(String origin, List<String> words) {
        Profile profile = users.newProfile();
        String rule = "";
        try {
            if (words.isEmpty() || words.get(0).isEmpty() || Words.hasBlanks(words.get(0))) {
                throw new RuleException("The username is missing or contains invalid characters");
            }
            if (profiles.putIfAbsent(words.get(0), profile) != null) {
                throw new RuleException("Duplicate user '" + words.get(0) + "' found");
            }
            for (String next : Words.joinSelectors(
                    words.subList(1, words.size()), start -> "Unmatched parenthesis in selector definition")) {
                rule = next;
                profile.apply(rule);
            }
        } catch (RuleException e) {
            faults.add(origin + ": " + e.explain(rule) + ".");
        }
    }

    Map<String, Profile> profiles() {
        return profiles;
    }

    /** Returns the first fault of each bad line, with its place. */
    List<String> faults() {
        return faults;
    }
}
