package io.aeredis.cli.mode;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Pipeline;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** --hotkeys: the keys with the highest LFU counters. */
final class HotKeys implements Survey {
    private static final int KEPT = 16;

    private final Session session;
    private final Console console;
    private final List<Hot> hottest = new ArrayList<>();

    private record Hot(String quotedKey, long counter) {}

    HotKeys(Session session, Console console) {
        this.session = session;
        this.console = console;
    }

    @Override
    public String subject() {
        return "hot keys";
    }

    @Override
    public int examine(List<String> keys, String prefix) throws IOException {
        List<RespValue> counters = Pipeline.call(
                session.client(),
                keys.stream().map(key -> List.of("OBJECT", "FREQ", key)).toList());
        for (int i = 0; i < keys.size(); i++) {
            Hot hot = new Hot(QuotedWords.quote(keys.get(i)), Replies.number(counters.get(i)));
            if (counters.get(i) instanceof RespValue.Failure failure) {
                throw new Abort("Error: " + failure.text());
            } else if (counters.get(i) instanceof RespValue.Nil) {
                console.error("Warning: OBJECT freq on '" + hot.quotedKey + "' failed (may have been deleted)");
            }
            int rank = (int) hottest.stream()
                    .filter(other -> other.counter >= hot.counter)
                    .count();
            if (hot.counter > 0 && rank < KEPT) {
                hottest.add(rank, hot);
                hottest.subList(Math.min(KEPT, hottest.size()), hottest.size()).clear();
                console.println(prefix + "Hot key '" + hot.quotedKey + "' found so far with counter " + hot.counter);
            }
        }
        return keys.size();
    }

    @Override
    public void summarize() {
        for (Hot hot : hottest) {
            console.println("hot key found with counter: " + hot.counter + "\tkeyname: " + hot.quotedKey);
        }
    }
}
