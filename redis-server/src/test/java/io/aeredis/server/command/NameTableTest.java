package io.aeredis.server.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertSame;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.CommandTestBase;
import java.util.List;
import org.junit.jupiter.api.Test;

class NameTableTest extends CommandTestBase {
    @Test
    void aNameIsFoundInAnyCaseButWithNoOtherByteChanged() {
        List<Command> commands =
                server.inside(context -> context.dispatcher().commands().all());
        NameTable table = new NameTable();
        commands.forEach(command -> table.add(command.name(), command));
        for (Command command : commands) {
            assertSame(command, table.find(Slice.of(command.name())));
            for (int bit = 0; bit < Byte.SIZE * command.name().length(); bit++) {
                byte[] typed = Slice.of(command.name()).toByteArray();
                typed[bit / Byte.SIZE] ^= (byte) (1 << bit % Byte.SIZE);
                Slice name = Slice.of(typed);
                assertEquals(name.is(command.name()), command.equals(table.find(name)), name.toString());
            }
        }
    }
}
