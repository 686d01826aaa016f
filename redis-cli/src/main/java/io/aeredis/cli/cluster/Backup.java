package io.aeredis.cli.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.cli.connection.Address;
import io.aeredis.cli.connection.Download;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.NativeText;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** --cluster backup: a snapshot of each master, and nodes.json, which says whose slots each holds. */
final class Backup {
    private final Cluster cluster;
    private final Report report;

    Backup(Cluster cluster) {
        this.cluster = cluster;
        report = cluster.report();
    }

    /** Returns whether the cluster was sound. One that is not is saved all the same, as far as it can be reached. */
    boolean run(Address entry, String folder) throws IOException {
        if (!Files.isDirectory(NativeText.path(folder))) {
            throw new Abort("[ERR] The backup folder '" + folder + "' does not exist.");
        }
        cluster.load(entry);
        boolean sound = Check.passes(cluster);
        for (Node master : cluster.masters()) {
            report.step("Node " + master + " -> Saving RDB...");
            Address address = master.address();
            fetch(
                    address,
                    folder + "/redis-node-" + address.host() + "-" + address.port() + "-" + master.id() + ".rdb");
        }
        String list = folder + "/nodes.json";
        report.line("Saving cluster configuration to: " + list);
        Files.writeString(
                NativeText.path(list),
                cluster.nodes().stream().map(Backup::json).collect(Collectors.joining(",\n", "[\n", "\n]\n")),
                ISO_8859_1);
        if (sound) {
            report.ok("Backup created into: " + folder);
        } else {
            report.error("[ERR] The cluster has the problems above, so the backup in " + folder + " may lack keys.");
        }
        return sound;
    }

    private void fetch(Address master, String file) throws IOException {
        try (Session session = new Session(cluster.options(), cluster.console())) {
            session.moveTo(master);
            if (!session.connect() || !session.isGreeted()) {
                throw Abort.silently();
            }
            new Download(session, cluster.console()).everything(file);
        }
    }

    /** Ids, hosts and flags have no characters that need an escape. */
    private static String json(Node node) {
        NodeLine self = node.self();
        StringJoiner fields = new StringJoiner(",\n    ", "  {\n    ", "\n  }")
                .add(field("name", quoted(self.id())))
                .add(field("host", quoted(node.address().host())))
                .add(field("port", node.address().port()))
                .add(field("replicate", self.master() == null ? "null" : quoted(self.master())))
                .add(field("slots", "[" + NodeLine.ranges(self.slots()).replace('-', ',') + "]"))
                .add(field("slots_count", node.slotCount()))
                .add(field("flags", quoted(self.flagText())))
                .add(field("current_epoch", self.configEpoch()));
        addOpenSlots(fields, "migrating", self.migrating());
        addOpenSlots(fields, "importing", self.importing());
        return fields.toString();
    }

    private static void addOpenSlots(StringJoiner fields, String name, Map<Integer, String> partners) {
        if (!partners.isEmpty()) {
            StringJoiner slots = new StringJoiner(",", "{", "}");
            partners.forEach((slot, id) -> slots.add(field(slot.toString(), quoted(id))));
            fields.add(field(name, slots));
        }
    }

    private static String field(String name, Object value) {
        return quoted(name) + ": " + value;
    }

    private static String quoted(String text) {
        return '"' + text + '"';
    }
}
