package io.aeredis.cli.connection;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Many commands in one round trip. */
public final class Pipeline {
    private Pipeline() {}

    /** Sends the commands together, and returns their replies. */
    public static List<RespValue> call(RespClient client, List<List<String>> commands) throws IOException {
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
