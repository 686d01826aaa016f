package io.aeredis.server.feature.hash;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;

/** The {@code FIELDS numfields ...} part that ends each command on field expiry. */
final class FieldList {
    static final String SYNTAX = "FIELDS numfields field [field ...]";

    private FieldList() {}

    /** Checks the list at the cursor, with so many words for each field, and returns the index of its first field. */
    static int read(Call call, Options options, int wordsPerField) {
        if (!options.accept("FIELDS", 1)) {
            throw ReplyError.of("Mandatory argument FIELDS is missing or not at the right position");
        }
        long count = call.args()
                .integer(options.nextIndex(), 1, Integer.MAX_VALUE, "Parameter `numFields` should be greater than 0");
        if (count * wordsPerField != options.remaining()) {
            throw ReplyError.of("The `numfields` parameter must match the number of arguments");
        }
        return options.position();
    }
}
