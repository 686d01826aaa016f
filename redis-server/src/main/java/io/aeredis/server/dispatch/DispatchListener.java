package io.aeredis.server.dispatch;

import io.aeredis.server.command.Call;

/** Hears of commands as they are dispatched. */
public interface DispatchListener {

    /** A handler has returned, also inside a transaction or script. */
    default void executed(Call call) {}

    /** A client's request, or a piece of background work, has ended with all that it set off. */
    default void unitEnded() {}
}
