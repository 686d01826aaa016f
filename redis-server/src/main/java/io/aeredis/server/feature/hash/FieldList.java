package io.aeredis.server.feature.hash;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;

/** The fields that a request names, with their values if any: the arguments from {@code first} up to {@code end}. */
record FieldList(int first, int end) {
    static final String SYNTAX = "FIELDS numfields field [field ...]";

    /** Reads the list at the cursor, which must end the request. */
    static FieldList last(Call call, Options options) {
        return last(call, options, "Number of fields must be a positive integer");
    }

    static FieldList last(Call call, Options options, String badCountError) {
        if (!options.accept("FIELDS", 1)) {
            throw ReplyError.of("Mandatory argument FIELDS is missing or not at the right position");
        }
        if (call.args().integer(options.nextIndex(), 1, Long.MAX_VALUE, badCountError) != options.remaining()) {
            throw ReplyError.of("The `numfields` parameter must match the number of arguments");
        }
        return new FieldList(options.position(), call.argCount());
    }

    /** Steps over a list that options may follow. The cursor is just after the word FIELDS. */
    static FieldList amongOptions(Call call, Options options, int wordsPerField) {
        if (!options.hasNext()) {
            throw ReplyError.wrongArity(call.command());
        }
        long count = call.args().integer(options.nextIndex(), 1, Integer.MAX_VALUE, "invalid number of fields");
        if (count * wordsPerField > options.remaining()) {
            throw ReplyError.of("wrong number of arguments");
        }
        int first = options.position();
        options.skip((int) count * wordsPerField);
        return new FieldList(first, options.position());
    }

    int words() {
        return end - first;
    }
}
