package io.aeredis.server.feature.list;

import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;

/** Commands that add elements at an end. */
final class PushCommands {
    private PushCommands() {}

    static void declare(CommandGroup commands) {
        for (End end : End.values()) {
            add(commands, Ends.initial(end) + "push")
                    .summary("Adds elements at the " + Ends.noun(end) + " of a list.")
                    .runs(call -> push(call, call.writeOrCreate(1, ListValue.class), end));
            add(commands, Ends.initial(end) + "pushx")
                    .summary("Adds elements at the " + Ends.noun(end) + " of a list, but only if it exists.")
                    .runs(call -> push(call, call.write(1, ListValue.class), end));
        }
    }

    private static CommandBuilder add(CommandGroup commands, String name) {
        return commands.add(name, -3, "key element [element ...]")
                .write()
                .denyOom()
                .fast()
                .key(1, RW, INSERT);
    }

    private static void push(Call call, ListValue list, End end) {
        if (list != null) {
            int count = call.argCount() - 2;
            list.pushAll(end, call.args().byIndex(), 2, call.argCount());
            call.changed(list, Ends.pushEvent(end), count);
        }
        call.reply().integer(ListValue.sizeOf(list));
    }
}
