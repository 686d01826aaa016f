package io.aeredis.it;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * A recipe for random requests. In the text, {@code $name} is a word from the vocabulary, {@code [a b]} is there half
 * of the time, {@code {a b}} comes one to four times, and {@code (a | b c)} is one of its choices. The first two may
 * hold choices too.
 */
public final class Recipe {
    private static final Pattern TOKEN = Pattern.compile("[\\[\\](){}|]|[^\\s\\[\\](){}|]+");

    private final List<String> tokens;

    public Recipe(String text) {
        tokens = TOKEN.matcher(text).results().map(MatchResult::group).toList();
    }

    /** The vocabulary gives a word for a name, which comes without its dollar sign. */
    public List<String> generate(Random random, UnaryOperator<String> vocabulary) {
        List<String> words = new ArrayList<>();
        expand(tokens, random, vocabulary, words);
        return words;
    }

    private static void expand(
            List<String> choices, Random random, UnaryOperator<String> vocabulary, List<String> out) {
        List<String> tokens = choose(choices, random);
        for (int at = 0; at < tokens.size(); at = endOfItem(tokens, at) + 1) {
            String token = tokens.get(at);
            int end = endOfItem(tokens, at);
            if (end > at) {
                int times = token.equals("[") ? random.nextInt(2) : token.equals("{") ? 1 + random.nextInt(4) : 1;
                for (int i = 0; i < times; i++) {
                    expand(tokens.subList(at + 1, end), random, vocabulary, out);
                }
            } else if (token.length() > 1 && token.startsWith("$")) {
                out.add(vocabulary.apply(token.substring(1)));
            } else {
                out.add(token);
            }
        }
    }

    private static List<String> choose(List<String> tokens, Random random) {
        List<List<String>> choices = new ArrayList<>();
        int start = 0;
        for (int at = 0; at < tokens.size(); at = endOfItem(tokens, at) + 1) {
            if (tokens.get(at).equals("|")) {
                choices.add(tokens.subList(start, at));
                start = at + 1;
            }
        }
        choices.add(tokens.subList(start, tokens.size()));
        return choices.get(random.nextInt(choices.size()));
    }

    private static int endOfItem(List<String> tokens, int start) {
        int depth = 0;
        for (int at = start; ; at++) {
            depth += "[({".contains(tokens.get(at)) ? 1 : "])}".contains(tokens.get(at)) ? -1 : 0;
            if (depth == 0) {
                return at;
            }
        }
    }
}
