package io.aeredis.server.feature.cluster.state;

import io.aeredis.ds.HashSlots;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import io.aeredis.server.feature.cluster.wire.Contact;
import io.aeredis.server.feature.cluster.wire.Names;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads nodes.conf, as {@link NodeLines} or any Redis since 3.0 has written it. */
final class SavedFormReader {
    private static final int FIRST_SLOT_WORD = 8;
    private static final Pattern ADDRESS = Pattern.compile("(.*):(\\d+)(?:@(\\d+))?");
    private static final Pattern OPEN_SLOT = Pattern.compile("\\[(\\d+)-([<>])-(\\w+)]");

    private final Context context;
    private final Topology topology;

    SavedFormReader(Context context) {
        this.context = context;
        this.topology = context.topology();
    }

    void read(String text) {
        for (String line : text.lines().filter(each -> !each.isBlank()).toList()) {
            try {
                List<String> words = List.of(line.strip().split("\\s+", -1));
                if (words.get(0).equalsIgnoreCase("vars")) {
                    readVariables(words);
                } else {
                    readNode(words);
                }
            } catch (IllegalArgumentException e) {
                throw new IllegalArgumentException(e.getMessage() + " in \"" + line + "\"", e);
            }
        }
        require(topology.myself != null, "no node is flagged myself");
        topology.currentEpoch = topology.greatestEpoch();
    }

    private void readVariables(List<String> words) {
        require(words.size() % 2 == 1, "a variable without a value");
        for (int i = 1; i < words.size(); i += 2) {
            switch (words.get(i).toLowerCase(Locale.ROOT)) {
                case "currentepoch" -> topology.currentEpoch = number(words.get(i + 1), Long.MAX_VALUE);
                case "lastvoteepoch" -> topology.lastVoteEpoch = number(words.get(i + 1), Long.MAX_VALUE);
                default -> context.notice("Skipping unknown cluster config variable '" + words.get(i) + "'");
            }
        }
    }

    private void readNode(List<String> words) {
        require(words.size() >= FIRST_SLOT_WORD, "too few fields");
        Node node = node(words.get(0));
        readAddress(node, List.of(words.get(1).split(",", -1)));
        for (String word : words.get(2).split(",", -1)) {
            readFlag(node, word);
        }
        if (!words.get(3).equals("-")) {
            topology.makeReplica(node, node(words.get(3)));
        }
        // The times are of another run, and a replica's line has the epoch of its master.
        node.pingSentAt = words.get(4).equals("0") || node.is(NodeFlag.MYSELF) ? 0 : context.now();
        node.pongReceivedAt = words.get(5).equals("0") ? 0 : context.now();
        node.failedAt = context.now();
        node.configEpoch = node.master == null ? number(words.get(6), Long.MAX_VALUE) : 0;
        words.subList(FIRST_SLOT_WORD, words.size()).forEach(word -> readSlots(node, word));
    }

    private void readAddress(Node node, List<String> parts) {
        Matcher address = ADDRESS.matcher(parts.get(0));
        require(address.matches() && Names.isAddress(address.group(1)), "a bad address");
        int port = port(address.group(2));
        int busPort = address.group(3) == null ? port + Contact.BUS_PORT_OFFSET : port(address.group(3));
        node.hostname = parts.size() > 1 ? parts.get(1) : "";
        Map<String, String> fields = new HashMap<>();
        parts.stream().skip(2).forEach(part -> {
            int equals = part.indexOf('=');
            require(equals > 0, "a field without a value");
            fields.put(part.substring(0, equals), part.substring(equals + 1));
        });
        // The port in the address is of the kind that no field names.
        boolean tlsFirst = !fields.containsKey("tls-port")
                && (fields.containsKey("tcp-port") || context.policy().securesBus());
        int secondPort = port(fields.getOrDefault(tlsFirst ? "tcp-port" : "tls-port", "0"));
        node.contact = Contact.of(address.group(1), port, secondPort, busPort, tlsFirst);
        node.nodename = fields.getOrDefault("nodename", "");
        node.shardId = fields.getOrDefault("shard-id", node.shardId);
        require(Names.isId(node.shardId), "a bad shard id");
    }

    private void readFlag(Node node, String word) {
        if (word.equals("noflags")) {
            return;
        }
        NodeFlag flag = NodeLines.FLAG_WORDS.stream()
                .filter(known -> known.getValue().equalsIgnoreCase(word))
                .findAny()
                .orElseThrow(() -> new IllegalArgumentException("an unknown flag"))
                .getKey();
        node.flags.add(flag);
        if (flag == NodeFlag.MYSELF) {
            require(topology.myself == null, "a second node flagged myself");
            topology.myself = node;
        }
    }

    private void readSlots(Node node, String word) {
        Matcher open = OPEN_SLOT.matcher(word);
        if (open.matches()) {
            Map<Integer, Node> way = open.group(2).equals(">") ? topology.migrating : topology.importing;
            way.put(slot(open.group(1)), node(open.group(3)));
            return;
        }
        int dash = word.indexOf('-');
        int last = slot(word.substring(dash + 1));
        for (int slot = dash < 0 ? last : slot(word.substring(0, dash)); slot <= last; slot++) {
            topology.assign(slot, node);
        }
    }

    /** A line may name a node whose own comes later. */
    private Node node(String id) {
        require(Names.isId(id), "a bad node id");
        Node node = topology.find(id);
        return node != null ? node : topology.add(id, context.now());
    }

    private static int slot(String word) {
        return (int) number(word, HashSlots.COUNT - 1);
    }

    private static int port(String word) {
        return (int) number(word, Contact.MAX_PORT);
    }

    private static long number(String word, long max) {
        long value = Longs.parse(Slice.of(word));
        require(value >= 0 && value <= max, "a bad number");
        return value;
    }

    private static void require(boolean condition, String fault) {
        if (!condition) {
            throw new IllegalArgumentException(fault);
        }
    }
}
