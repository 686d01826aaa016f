package io.aeredis.server.feature.stream;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.ReplyError;

/** The errors that several stream commands give. */
final class StreamErrors {
    private StreamErrors() {}

    static ReplyError noKeyOrGroup(Slice key, Slice group, String context) {
        return ReplyError.coded(
                "NOGROUP",
                "No such key '" + Arguments.printable(key) + "' or consumer group '" + Arguments.printable(group) + "'"
                        + context);
    }

    static ReplyError noGroup(Slice key, Slice group) {
        return ReplyError.coded(
                "NOGROUP",
                "No such consumer group '" + Arguments.printable(group) + "' for key name '" + Arguments.printable(key)
                        + "'");
    }
}
