package io.aeredis.server.feature.string;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.LongDouble;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.Increments;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands that treat a string as a number. */
final class CounterCommands {
    private static final KeyEvent INCRBY = EventClass.STRING.event("incrby");
    private static final KeyEvent INCRBYFLOAT = EventClass.STRING.event("incrbyfloat");

    private CounterCommands() {}

    static void declare(CommandGroup commands) {
        counter(commands, "incr", 2, "key").summary("Adds one to an integer.").runs(call -> add(call, 1));
        counter(commands, "decr", 2, "key")
                .summary("Takes one from an integer.")
                .runs(call -> add(call, -1));
        counter(commands, "incrby", 3, "key increment")
                .summary("Adds to an integer.")
                .runs(call -> add(call, call.args().integer(2)));
        counter(commands, "decrby", 3, "key decrement")
                .summary("Takes from an integer.")
                .runs(CounterCommands::subtract);
        counter(commands, "incrbyfloat", 3, "key increment")
                .summary("Adds to a floating-point number.")
                .runs(CounterCommands::addFloat);
    }

    private static CommandBuilder counter(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add(name, arity, syntax).write().denyOom().fast().key(1, RW, ACCESS, UPDATE);
    }

    private static void subtract(Call call) {
        long amount = call.args().integer(2);
        if (amount == Long.MIN_VALUE) {
            throw ReplyError.of("decrement would overflow");
        }
        add(call, -amount);
    }

    private static void add(Call call, long amount) {
        StringValue string = call.write(1, StringValue.class);
        long sum = Increments.add(
                string == null ? 0 : Arguments.parseInteger(string.bytes(), Arguments.NOT_AN_INTEGER), amount);
        string = string != null ? string : call.database().create(call.arg(1), StringValue.class);
        string.set(sum);
        call.changed(string, INCRBY);
        call.reply().integer(sum);
    }

    private static void addFloat(Call call) {
        StringValue string = call.write(1, StringValue.class);
        LongDouble before =
                string == null ? LongDouble.ZERO : Arguments.parseLongDouble(string.bytes(), Arguments.NOT_A_FLOAT);
        Slice sum = Increments.add(before, Arguments.parseLongDouble(call.arg(2), Arguments.NOT_A_FLOAT));
        string = string != null ? string : call.database().create(call.arg(1), StringValue.class);
        string.setText(sum);
        call.changed(string, INCRBYFLOAT);
        // Another machine might round differently.
        call.propagate("SET").add(call.arg(1)).add(sum).add("KEEPTTL");
        call.reply().bulk(sum);
    }
}
