package io.aeredis.server.command;

/** The code of a command. Arity has been checked; it writes exactly one reply, throws one, or blocks. */
@FunctionalInterface
public interface Handler {
    void handle(Call call);
}
