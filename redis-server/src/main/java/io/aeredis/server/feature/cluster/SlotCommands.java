package io.aeredis.server.feature.cluster;

import io.aeredis.ds.HashSlots;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.feature.cluster.state.Cluster;
import io.aeredis.server.feature.cluster.wire.NodeFlag;
import java.util.BitSet;

/** The subcommands of CLUSTER about slots and their keys. */
final class SlotCommands {
    private static final String SLOTS = "slot [slot ...]";
    private static final String RANGES = "start-slot end-slot [start-slot end-slot ...]";

    private SlotCommands() {}

    static void declare(Subcommands commands) {
        commands.change("addslots", -3, SLOTS)
                .summary("Has this node serve slots that no node does.")
                .runs(commands.ordering((call, cluster) -> setServed(call, cluster, 1, true)));
        commands.change("addslotsrange", -4, RANGES)
                .summary("Has this node serve ranges of slots that no node does.")
                .runs(commands.ordering((call, cluster) -> setServed(call, cluster, 2, true)));
        commands.change("delslots", -3, SLOTS)
                .summary("Has this node forget who serves some slots.")
                .runs(commands.ordering((call, cluster) -> setServed(call, cluster, 1, false)));
        commands.change("delslotsrange", -4, RANGES)
                .summary("Has this node forget who serves ranges of slots.")
                .runs(commands.ordering((call, cluster) -> setServed(call, cluster, 2, false)));
        commands.change("flushslots", 2, "")
                .summary("Has an empty node give up all its slots.")
                .runs(commands.ordering((call, cluster) -> cluster.operator().flushSlots()));
        commands.change("setslot", -4, "slot <IMPORTING node-id | MIGRATING node-id | NODE node-id | STABLE>")
                .summary("Starts, ends or calls off the move of a slot.")
                .runs(commands.ordering(SlotCommands::setSlot));
        commands.query("keyslot", 3, "key")
                .summary("Returns the slot of a key.")
                .runs(commands.answering((call, member) -> call.reply().integer(HashSlots.of(call.arg(2)))));
        commands.query("countkeysinslot", 3, "slot")
                .summary("Counts this node's keys in a slot.")
                .runs(commands.answering((call, member) -> countKeys(call)));
        commands.query("getkeysinslot", 4, "slot count")
                .tips(Subcommands.UNPREDICTABLE)
                .summary("Returns some of this node's keys in a slot.")
                .runs(commands.answering((call, member) -> listKeys(call)));
    }

    private static void setServed(Call call, Cluster cluster, int wordsPerRange, boolean served) {
        if (call.argCount() % wordsPerRange != 0) {
            throw ReplyError.wrongArity(call.command());
        }
        // A malformed slot is reported before a busy one, as in Redis.
        for (int i = 2; wordsPerRange == 1 && i < call.argCount(); i++) {
            slot(call, i);
        }
        BitSet chosen = new BitSet();
        for (int i = 2; i < call.argCount(); i += wordsPerRange) {
            int first = slot(call, i);
            int last = slot(call, i + wordsPerRange - 1);
            if (first > last) {
                throw ReplyError.of("start slot number " + first + " is greater than end slot number " + last);
            }
            for (int slot = first; slot <= last; slot++) {
                if (served == (cluster.topology().owner(slot) != null)) {
                    throw ReplyError.of("Slot " + slot + " is already " + (served ? "busy" : "unassigned"));
                }
                if (chosen.get(slot)) {
                    throw ReplyError.of("Slot " + slot + " specified multiple times");
                }
                chosen.set(slot);
            }
        }
        cluster.operator().setServed(chosen, served);
    }

    private static void setSlot(Call call, Cluster cluster) {
        if (cluster.topology().myself().is(NodeFlag.REPLICA)) {
            throw ReplyError.of("Please use SETSLOT only with masters.");
        }
        int slot = slot(call, 2);
        Slice action = call.arg(3);
        String id = call.argCount() == 5 ? call.arg(4).toString() : null;
        if (action.is("migrating") && id != null) {
            cluster.operator().startMigrating(slot, id);
        } else if (action.is("importing") && id != null) {
            cluster.operator().startImporting(slot, id);
        } else if (action.is("node") && id != null) {
            cluster.operator().assign(slot, id);
        } else if (action.is("stable") && call.argCount() == 4) {
            cluster.operator().stabilize(slot);
        } else {
            throw ReplyError.of("Invalid CLUSTER SETSLOT action or number of arguments. Try CLUSTER HELP");
        }
    }

    private static void countKeys(Call call) {
        long slot = call.args().integer(2);
        if (slot < 0 || slot >= HashSlots.COUNT) {
            throw ReplyError.of("Invalid slot");
        }
        call.reply().integer(call.database().table().sizeOfSlot((int) slot));
    }

    private static void listKeys(Call call) {
        long slot = call.args().integer(2);
        long count = call.args().integer(3);
        if (slot < 0 || slot >= HashSlots.COUNT || count < 0) {
            throw ReplyError.of("Invalid slot or number of keys");
        }
        call.reply().bulks(call.database().table().keysOfSlot((int) slot, count));
    }

    private static int slot(Call call, int index) {
        return (int) call.args().integer(index, 0, HashSlots.COUNT - 1, "Invalid or out of range slot");
    }
}
