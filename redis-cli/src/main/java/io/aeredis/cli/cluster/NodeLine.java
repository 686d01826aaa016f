package io.aeredis.cli.cluster;

import io.aeredis.cli.connection.Address;
import io.aeredis.cli.io.Abort;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** A line of CLUSTER NODES. The master is null for a master; the open slots map to the other node's id. */
record NodeLine(
        String id,
        String endpoint,
        List<String> flags,
        String master,
        long configEpoch,
        boolean linked,
        BitSet slots,
        Map<Integer, String> migrating,
        Map<Integer, String> importing) {
    static final int SLOT_COUNT = 16384;

    private static final int FIRST_SLOT_FIELD = 8;
    private static final Pattern RANGE = Pattern.compile("(\\d{1,5})(?:-(\\d{1,5}))?");
    private static final Pattern OPEN_SLOT = Pattern.compile("\\[(\\d{1,5})-([<>])-(\\w+)]");

    static NodeLine parse(String line) {
        List<String> fields = List.of(line.split(" ", -1));
        if (fields.size() < FIRST_SLOT_FIELD
                || Address.parse(fields.get(1)).isEmpty()
                || !fields.get(6).matches("\\d{1,18}")) {
            throw new Abort("Error: invalid CLUSTER NODES reply");
        }
        NodeLine node = new NodeLine(
                fields.get(0),
                fields.get(1),
                List.of(fields.get(2).split(",", -1)),
                fields.get(3).equals("-") ? null : fields.get(3),
                Long.parseLong(fields.get(6)),
                fields.get(7).equals("connected"),
                new BitSet(),
                new TreeMap<>(),
                new TreeMap<>());
        for (String field : fields.subList(FIRST_SLOT_FIELD, fields.size())) {
            Matcher range = RANGE.matcher(field);
            Matcher open = OPEN_SLOT.matcher(field);
            if (range.matches()) {
                node.slots.set(
                        Integer.parseInt(range.group(1)),
                        Integer.parseInt(range.group(range.group(2) == null ? 1 : 2)) + 1);
            } else if (open.matches()) {
                (open.group(2).equals(">") ? node.migrating : node.importing)
                        .put(Integer.valueOf(open.group(1)), open.group(3));
            }
        }
        return node;
    }

    /** Such as [0-99],[200]. */
    static String ranges(BitSet slots) {
        StringJoiner text = new StringJoiner(",");
        for (int first = slots.nextSetBit(0); first >= 0; first = slots.nextSetBit(slots.nextClearBit(first))) {
            int last = slots.nextClearBit(first) - 1;
            text.add("[" + first + (last == first ? "" : "-" + last) + "]");
        }
        return text.toString();
    }

    /** The flags as any other node would list them. */
    String flagText() {
        return flags.stream().filter(flag -> !flag.equals("myself")).collect(Collectors.joining(","));
    }

    Address address() {
        return Address.parse(endpoint).orElseThrow();
    }

    /** Empty if the server is too old to tell. */
    String busPort() {
        return endpoint.replaceFirst("^[^@]*@?(\\d*).*", "$1");
    }
}
