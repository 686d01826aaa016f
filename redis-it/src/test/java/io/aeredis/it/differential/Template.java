package io.aeredis.it.differential;

import io.aeredis.it.Recipe;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;

/** The {@link Recipe} for requests of one command, and how they are sent and their replies compared. */
final class Template {
    /** How the replies of the two servers are compared. */
    enum Comparison {
        EXACT,
        /** The items may come in any order. */
        UNORDERED,
        /** Names and values alternate, and the pairs may come in any order. */
        UNORDERED_PAIRS,
        /** Only types, sizes and error texts count, since the content depends on chance or the clock. */
        SHAPE
    }

    Comparison comparison = Comparison.EXACT;
    boolean mayBeDamaged = true;
    boolean inTransaction;
    private final Recipe recipe;

    Template(String text) {
        recipe = new Recipe(text);
    }

    Template compared(Comparison how) {
        comparison = how;
        return this;
    }

    /** Keeps the requests well-formed, where a damaged one could block, vary by chance or differ between versions. */
    Template intact() {
        mayBeDamaged = false;
        return this;
    }

    /** Sends the requests inside MULTI and EXEC, where nothing blocks. */
    Template inTransaction() {
        inTransaction = true;
        return this;
    }

    List<String> generate(Random random, Map<String, List<String>> vocabulary) {
        return recipe.generate(random, name -> {
            List<String> words = Objects.requireNonNull(vocabulary.get(name), name);
            return words.get(random.nextInt(words.size()));
        });
    }
}
