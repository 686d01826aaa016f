package io.aeredis.server.command;

import java.util.stream.IntStream;

/** Says which arguments of a command must stay out of the log, MONITOR and SLOWLOG. The request may be malformed. */
@FunctionalInterface
public interface Secrets {
    Secrets NONE = (request, index) -> false;

    boolean isSecret(Arguments request, int index);

    /** Hides every argument from an index on. */
    static Secrets from(int first) {
        return (request, index) -> index >= first;
    }

    /** Hides so many arguments after a keyword, wherever that stands from an index on. */
    static Secrets after(String keyword, int count, int searchFrom) {
        return (request, index) -> IntStream.range(Math.max(searchFrom, index - count), index)
                .anyMatch(at -> request.get(at).is(keyword));
    }

    default Secrets and(Secrets more) {
        return (request, index) -> isSecret(request, index) || more.isSecret(request, index);
    }
}
