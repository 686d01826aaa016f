package io.aeredis.server.feature.list;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.INSERT;
import static io.aeredis.server.command.KeyFlag.RW;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Wait;

/** Commands that pop from one list and push to another, which may be the same. */
final class MoveCommands {
    private static final String KEYS = "source destination";
    private static final String ENDS = " <LEFT | RIGHT> <LEFT | RIGHT>";

    /** Holds the element between the pop and the push. */
    private final Sds moving = new Sds();

    void declare(CommandGroup commands) {
        add(commands, "lmove", 5, KEYS + ENDS)
                .summary("Moves an element from an end of one list to an end of another.")
                .runs(call -> moveOrReplyNil(call, readEnd(call, 3), readEnd(call, 4)));
        add(commands, "rpoplpush", 3, KEYS)
                .summary("An older form of LMOVE with RIGHT LEFT.")
                .runs(call -> moveOrReplyNil(call, End.RIGHT, End.LEFT));
        add(commands, "blmove", 6, KEYS + ENDS + " timeout")
                .blocking()
                .summary("Moves an element from one list to another, or waits for one.")
                .runs(call -> moveOrWait(call, readEnd(call, 3), readEnd(call, 4), "LMOVE"));
        add(commands, "brpoplpush", 4, KEYS + " timeout")
                .blocking()
                .summary("An older form of BLMOVE with RIGHT LEFT.")
                .runs(call -> moveOrWait(call, End.RIGHT, End.LEFT, "RPOPLPUSH"));
    }

    private static CommandBuilder add(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add(name, arity, syntax)
                .write()
                .denyOom()
                .key(1, RW, ACCESS, DELETE)
                .key(2, RW, INSERT);
    }

    private static End readEnd(Call call, int index) {
        return Ends.read(call.options(index));
    }

    private void moveOrReplyNil(Call call, End from, End to) {
        if (!tryMove(call, from, to)) {
            call.reply().nil();
        }
    }

    private void moveOrWait(Call call, End from, End to, String propagatedAs) {
        int timeoutIndex = call.argCount() - 1;
        long timeoutMillis = Wait.readSeconds(call, timeoutIndex);
        if (tryMove(call, from, to)) {
            call.propagate(propagatedAs).add(call.args(), 1, timeoutIndex);
        } else if (call.mayBlock()) {
            call.block(new Wait(call.args().copies(1, 2), ListValue.class, timeoutMillis, false));
        } else {
            call.reply().nil();
        }
    }

    private boolean tryMove(Call call, End from, End to) {
        ListValue source = call.write(1, ListValue.class);
        if (source == null) {
            return false;
        }
        ListValue target = call.writeOrCreate(2, ListValue.class);
        moving.set(source.peek(from));
        call.keyspace().storage().requireRoom(2L * moving.length());
        source.drop(from, 1);
        target.push(to, moving.view());
        call.reply().bulk(moving.view());
        moving.clear();
        // The two events count as one change.
        call.changed(target, Ends.pushEvent(to), 0);
        call.changed(source, Ends.popEvent(from));
        return true;
    }
}
