package io.aeredis.server;

import java.time.Duration;
import java.util.List;
import java.util.Objects;

/**
 * Decides what becomes of each command that a client sends, so that a test can see how its application copes with a
 * failing or slow server. It runs on the server's thread, and must not block.
 *
 * <pre>{@code
 * RedisServer.builder()
 *         .commandFilter(words -> words.get(0).equals("SET") ? Verdict.fail("OOM no room") : Verdict.proceed())
 *         .start();
 * }</pre>
 */
@FunctionalInterface
public interface CommandFilter {
    /**
     * Judges a command. Those of a transaction are judged as they are queued, and those that a script calls not at all.
     *
     * @param words the command's name in upper case, and then its arguments, decoded as UTF-8
     */
    Verdict judge(List<String> words);

    /** What becomes of one command. */
    final class Verdict {
        final String error;
        final Duration delay;

        private Verdict(String error, Duration delay) {
            this.error = error;
            this.delay = delay;
        }

        /** Lets the command run. */
        public static Verdict proceed() {
            return new Verdict(null, Duration.ZERO);
        }

        /** Answers with an error instead, whose first word is its code, as in {@code "READONLY not now"}. */
        public static Verdict fail(String error) {
            return new Verdict(Objects.requireNonNull(error), Duration.ZERO);
        }

        /** Runs the command after some real time. Its client's later commands wait for it; other clients do not. */
        public static Verdict delay(Duration time) {
            if (time.isNegative()) {
                throw new IllegalArgumentException("A delay cannot be negative");
            }
            return new Verdict(null, time);
        }
    }
}
