package io.aeredis.server.feature.script;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.ReplyError;
import java.util.List;

/** The first line of a script or library, as in {@code #!lua name=mine}. */
final class Shebang {
    private Shebang() {}

    static boolean starts(Slice source) {
        return source.length() >= 2 && source.at(0) == '#' && source.at(1) == '!';
    }

    static List<String> words(Slice source, String ifUnended, String ifMalformed) {
        int end = end(source);
        if (end == source.length()) {
            throw ReplyError.of(ifUnended);
        }
        return QuotedWords.split(source.sub(0, end).toByteArray())
                .orElseThrow(() -> ReplyError.of(ifMalformed))
                .stream()
                .map(word -> new String(word, ISO_8859_1))
                .toList();
    }

    /** Returns the source without the shebang. Its line end stays, so that line numbers do. */
    static Slice body(Slice source) {
        return starts(source) ? source.sub(end(source), source.length()) : source;
    }

    private static int end(Slice source) {
        int end = 0;
        while (end < source.length() && source.at(end) != '\n') {
            end++;
        }
        return end;
    }
}
