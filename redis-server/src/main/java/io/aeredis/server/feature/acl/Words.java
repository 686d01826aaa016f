package io.aeredis.server.feature.acl;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/** What the words of rules may hold, and how they are put together. */
final class Words {
    private static final Pattern BLANK = Pattern.compile("[\\s\\x00]");

    private Words() {}

    /** Tells whether the text would fall apart, or forge a line, in a file. */
    static boolean hasBlanks(String text) {
        return BLANK.matcher(text).find();
    }

    static String checked(String text) throws RuleException {
        if (hasBlanks(text)) {
            throw RuleException.syntax();
        }
        return text;
    }

    /** Lowers ASCII letters alone, since the other chars are bytes. */
    static String lower(String text) {
        StringBuilder lowered = new StringBuilder(text.length());
        text.chars().forEach(c -> lowered.append((char) (c >= 'A' && c <= 'Z' ? Character.toLowerCase(c) : c)));
        return lowered.toString();
    }

    /**
     * Makes one rule of each selector that is spread over several words. The complaint gets the start of an open one.
     */
    static List<String> joinSelectors(List<String> words, UnaryOperator<String> complaint) throws RuleException {
        List<String> rules = new ArrayList<>();
        int start = 0;
        for (int end = 0; end < words.size(); end++) {
            if (!words.get(start).startsWith("(") || words.get(end).endsWith(")")) {
                rules.add(String.join(" ", words.subList(start, end + 1)));
                start = end + 1;
            }
        }
        if (start < words.size()) {
            throw new RuleException(complaint.apply(words.get(start)));
        }
        return rules;
    }
}
