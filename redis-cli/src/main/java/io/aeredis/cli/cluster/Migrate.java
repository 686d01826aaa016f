package io.aeredis.cli.cluster;

import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.ArrayList;
import java.util.List;

/** Spells the MIGRATE that sends keys to a node of the cluster, with the login that the options give. */
final class Migrate {
    private Migrate() {}

    static List<String> command(Options options, Node target, List<String> keys, List<String> flags) {
        List<String> command = new ArrayList<>(List.of(
                "MIGRATE",
                target.address().host(),
                Integer.toString(target.address().port()),
                "",
                "0",
                options.text(Option.MIGRATE_TIMEOUT)));
        command.addAll(flags);
        if (options.has(Option.PASSWORD)) {
            command.addAll(options.has(Option.USER) ? List.of("AUTH2", options.text(Option.USER)) : List.of("AUTH"));
            command.add(options.text(Option.PASSWORD));
        }
        command.add("KEYS");
        command.addAll(keys);
        return command;
    }
}
