package io.aeredis.cli.cluster;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Address;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import java.util.ArrayList;
import java.util.List;

/** --cluster import: has a server outside the cluster send each key of its database 0 to the master of its slot. */
final class Import {
    private static final String KEYS_PER_SCAN = "1000";

    private final Cluster cluster;
    private final Options options;
    private final Report report;
    private final List<String> flags = new ArrayList<>();

    Import(Cluster cluster) {
        this.cluster = cluster;
        options = cluster.options();
        report = cluster.report();
        if (options.has(Option.COPY)) {
            flags.add("COPY");
        }
        if (options.has(Option.REPLACE)) {
            flags.add("REPLACE");
        }
    }

    void run(Address entry) {
        Address from = sourceAddress();
        report.step("Importing data from " + from + " to cluster " + entry);
        cluster.load(entry);
        if (!Check.passes(cluster)) {
            throw report.failure("*** Please fix your cluster problems before importing");
        }
        Node source = cluster.connectToSource(from);
        String info = Replies.text(source.call("INFO"));
        if (Replies.infoField(info, "cluster_enabled") != 0) {
            throw report.failure("[ERR] The source node should not be a cluster node.");
        }
        report.warning("*** Importing " + Replies.infoField(info, "db0:keys") + " keys from DB 0");
        String cursor = "0";
        do {
            List<RespValue> page = Replies.items(source.call("SCAN", cursor, "COUNT", KEYS_PER_SCAN));
            if (page.size() != 2) {
                throw report.failure("[ERR] Invalid reply to SCAN from " + source);
            }
            cursor = Replies.text(page.get(0));
            send(source, Replies.texts(page.get(1)));
        } while (!cursor.equals("0"));
        if (info.lines().anyMatch(line -> line.matches("db[1-9]\\d*:keys=.*"))) {
            report.warning("*** The source has keys in other databases, which were not imported.");
        }
    }

    private Address sourceAddress() {
        if (!options.has(Option.FROM)) {
            throw new Abort("[ERR] Option '--cluster-from' is required for subcommand 'import'.");
        }
        return Address.parse(options.text(Option.FROM))
                .filter(address -> address.port() > 0)
                .orElseThrow(() -> new Abort("[ERR] Invalid --cluster-from host. It takes host:port."));
    }

    /** One key at a time, so that the output says exactly which have gone if one is refused. */
    private void send(Node source, List<String> keys) {
        List<RespValue> slots = cluster.nodes()
                .get(0)
                .callAll(keys.stream()
                        .map(key -> List.of("CLUSTER", "KEYSLOT", key))
                        .toList());
        for (int i = 0; i < keys.size(); i++) {
            Node target = owner((int) Replies.number(slots.get(i)));
            report.partial("Migrating " + keys.get(i) + " to " + target + ": ");
            RespValue reply = source.attempt(Migrate.command(options, target, List.of(keys.get(i)), flags));
            report.line(Replies.text(source.require(reply)));
        }
    }

    /** The check has shown that every slot has one. */
    private Node owner(int slot) {
        return cluster.nodes().stream()
                .filter(node -> node.slots().get(slot))
                .findFirst()
                .orElseThrow();
    }
}
