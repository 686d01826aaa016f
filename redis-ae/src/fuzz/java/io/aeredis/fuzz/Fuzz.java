package io.aeredis.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ae.resp.QuotedWords;
import java.util.List;
import java.util.Random;

/**
 * Checks a property on mutations of valid inputs, which hold one char for each byte. The system property
 * {@code fuzz.seed} picks other mutations, and {@code fuzz.rounds} multiplies their number.
 */
public final class Fuzz {
    /** What must hold for any input. */
    public interface Property {
        /** Returns whether the parser accepted the input. */
        boolean check(String input, Random random) throws Exception;
    }

    private static final List<String> NUMBERS = List.of(
            "0",
            "-1",
            "255",
            "65536",
            "2147483647",
            "2147483648",
            "-2147483648",
            "4294967296",
            "9223372036854775807",
            "-9223372036854775808",
            "99999999999999999999",
            "1e309");
    private static final String EDGE_BYTES = "\0\1\b\t\n\r \"'\\\u007f\u0080\u0085\u00a0\u00ff";
    private static final int MAX_PIECE = 24;
    private static final int MAX_REPEATED_BYTES = 100_000;

    private final List<String> samples;
    private final List<String> tokens;

    /** The tokens are pieces of the grammar, which a mutation may insert. */
    public Fuzz(List<String> samples, List<String> tokens) {
        this.samples = samples;
        this.tokens = tokens;
    }

    /** Fails too if nearly all inputs are accepted, or nearly none, since the property then says little. */
    public void run(int inputsPerRound, Property property) {
        long seed = Long.parseLong(System.getProperty("fuzz.seed", "1"));
        long inputs = inputsPerRound * Long.parseLong(System.getProperty("fuzz.rounds", "1"));
        Random random = new Random(seed);
        long accepted = 0;
        for (long number = 0; number < inputs; number++) {
            String input = pick(samples, random);
            do {
                input = mutate(input, random);
            } while (random.nextBoolean());
            try {
                accepted += property.check(input, random) ? 1 : 0;
            } catch (Exception | AssertionError | VirtualMachineError e) {
                String shown = QuotedWords.quote(input.getBytes(ISO_8859_1));
                throw new AssertionError(
                        "-Dfuzz.seed=" + seed + ", round " + (number / inputsPerRound + 1) + ": " + shown, e);
            }
        }
        assertTrue(
                accepted > inputs / 50 && accepted < inputs - inputs / 50,
                "-Dfuzz.seed=" + seed + ": " + accepted + " of " + inputs + " inputs were accepted");
    }

    private String mutate(String input, Random random) {
        int from = random.nextInt(input.length() + 1);
        int to = Math.min(input.length(), from + pieceLength(random));
        String head = input.substring(0, from);
        String rest = input.substring(from);
        return switch (random.nextInt(10)) {
            case 0 -> head + input.substring(to);
            case 1 -> overwrite(head, String.valueOf((char) random.nextInt(256)), rest);
            case 2 -> overwrite(head, String.valueOf(EDGE_BYTES.charAt(random.nextInt(EDGE_BYTES.length()))), rest);
            case 3 -> overwrite(head, pick(tokens, random), rest);
            case 4, 5 -> head + pick(tokens, random) + rest;
            case 6 -> head + rest.replaceFirst("[0-9]+", pick(NUMBERS, random));
            case 7 -> head + repeat(input.substring(from, to), random) + rest;
            case 8 -> {
                String other = pick(samples, random);
                yield head + other.substring(random.nextInt(other.length() + 1));
            }
            default -> head;
        };
    }

    /** Now and then it repeats often enough to pass a limit of depth or length. */
    private static String repeat(String piece, Random random) {
        int bytes = random.nextInt(random.nextInt(50) == 0 ? MAX_REPEATED_BYTES : MAX_PIECE);
        return piece.repeat(1 + bytes / (piece.length() + 1));
    }

    private static String overwrite(String head, String piece, String rest) {
        return head + piece + rest.substring(Math.min(piece.length(), rest.length()));
    }

    private static int pieceLength(Random random) {
        return 1 + random.nextInt(1 + random.nextInt(MAX_PIECE));
    }

    private static String pick(List<String> choices, Random random) {
        return choices.get(random.nextInt(choices.size()));
    }
}
