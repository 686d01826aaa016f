package io.aeredis.server.feature.sentinel.machine;

import java.util.Optional;

/** What Sentinels publish to find each other, and to spread the newest address of a master. */
public record Hello(
        String host,
        int port,
        String id,
        long epoch,
        String group,
        String masterHost,
        int masterPort,
        long configEpoch) {
    public static final String CHANNEL = "__sentinel__:hello";

    private static final int FIELDS = 8;

    static Optional<Hello> parse(String text) {
        String[] fields = text.split(",", -1);
        boolean valid = fields.length == FIELDS
                && Option.isNumber(fields[1], 0, Option.MAX_PORT)
                && !fields[2].isEmpty()
                && Option.isNumber(fields[3], 0, Option.MAX_NUMBER)
                && Option.isNumber(fields[6], 0, Option.MAX_PORT)
                && Option.isNumber(fields[7], 0, Option.MAX_NUMBER);
        if (!valid) {
            return Optional.empty();
        }
        return Optional.of(new Hello(
                fields[0],
                Integer.parseInt(fields[1]),
                fields[2],
                Long.parseLong(fields[3]),
                fields[4],
                fields[5],
                Integer.parseInt(fields[6]),
                Long.parseLong(fields[7])));
    }

    String text() {
        return host + "," + port + "," + id + "," + epoch + "," + group + "," + masterHost + "," + masterPort + ","
                + configEpoch;
    }
}
