package io.aeredis.server.command.shared;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;

/** The rule for clients that only watch what others do: monitors and replicas. */
public final class Onlookers {
    private Onlookers() {}

    public static void refuseKeyspaceAccess(Call call) {
        if (call.is(CommandFlag.WRITE) || call.is(CommandFlag.READONLY) || call.is(CommandFlag.MAY_REPLICATE)) {
            throw ReplyError.of("Replica can't interact with the keyspace");
        }
    }
}
