package io.aeredis.cli.mode;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Looks at every key, and reports on them. */
interface Survey {
    /** What it finds, for the opening lines. */
    String subject();

    /** Looks at some keys, starting any line that it prints with the prefix. Returns how many still existed. */
    int examine(List<String> keys, String prefix) throws IOException;

    void summarize();

    /** Sends the commands together, and returns their replies. */
    static List<RespValue> callAll(RespClient client, List<List<String>> commands) throws IOException {
        for (List<String> command : commands) {
            client.send(command);
        }
        List<RespValue> replies = new ArrayList<>();
        while (replies.size() < commands.size()) {
            replies.add(client.read());
        }
        return replies;
    }
}
