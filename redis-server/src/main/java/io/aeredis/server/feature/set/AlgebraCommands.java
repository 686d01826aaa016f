package io.aeredis.server.feature.set;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.set.SetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.CardinalityLimit;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;

/** Union, intersection and difference. A missing key counts as an empty set, and is null in the lists of sources. */
final class AlgebraCommands {
    private AlgebraCommands() {}

    static void declare(CommandGroup commands) {
        declare(commands, "sunion", "the members that any of the sets has", AlgebraCommands::union, OW);
        declare(commands, "sinter", "the members that all of the sets have", AlgebraCommands::intersection, RW);
        declare(commands, "sdiff", "the members of the first set that no other has", AlgebraCommands::difference, OW);
        commands.add("sintercard", -3, "numkeys key [key ...] [LIMIT limit]")
                .readOnly()
                .keysCounted(1, RO, ACCESS)
                .summary("Counts the members that all of the sets have.")
                .runs(AlgebraCommands::countIntersection);
    }

    private static void declare(
            CommandGroup commands,
            String name,
            String result,
            BiConsumer<List<SetValue>, SetValue> operation,
            KeyFlag targetUse) {
        commands.add(name, -2, "key [key ...]")
                .readOnly()
                .keys(1, -1, 1, RO, ACCESS)
                .tips("nondeterministic_output_order")
                .summary("Returns " + result + ".")
                .runs(call -> MemberCommands.replyMembers(call, compute(call, 1, operation)));
        KeyEvent stored = EventClass.SET.event(name + "store");
        commands.add(name + "store", -3, "destination key [key ...]")
                .write()
                .denyOom()
                .key(1, targetUse, UPDATE)
                .keys(2, -1, 1, RO, ACCESS)
                .summary("Stores " + result + ".")
                .runs(call -> {
                    SetValue set = compute(call, 2, operation);
                    call.reply().integer(set.size());
                    call.store(1, set, stored);
                });
    }

    private static SetValue compute(Call call, int firstKey, BiConsumer<List<SetValue>, SetValue> operation) {
        List<SetValue> sources = read(call, firstKey, call.argCount());
        SetValue result = call.keyspace().draft(SetValue.class);
        operation.accept(sources, result);
        return result;
    }

    private static List<SetValue> read(Call call, int from, int to) {
        List<SetValue> sources = new ArrayList<>();
        for (int i = from; i < to; i++) {
            sources.add(call.read(i, SetValue.class));
        }
        return sources;
    }

    private static void union(List<SetValue> sources, SetValue result) {
        sources.stream().filter(Objects::nonNull).forEach(source -> source.forEachMember(result::add));
    }

    private static void intersection(List<SetValue> sources, SetValue result) {
        if (!sources.contains(null)) {
            sources.sort(Comparator.comparingLong(SetValue::size));
            sources.get(0).forEachMember(member -> {
                if (othersContain(sources, member)) {
                    result.add(member);
                }
            });
        }
    }

    private static void difference(List<SetValue> sources, SetValue result) {
        SetValue first = sources.get(0);
        if (first == null) {
            return;
        }
        // Walking the sets that are smaller than the first, and probing the others, bounds the work by the total size.
        Map<Boolean, List<SetValue>> others = sources.stream()
                .skip(1)
                .filter(Objects::nonNull)
                .collect(Collectors.partitioningBy(other -> other.size() >= first.size()));
        first.forEachMember(member -> {
            if (others.get(true).stream().noneMatch(other -> other.contains(member))) {
                result.add(member);
            }
        });
        others.get(false).forEach(other -> other.forEachMember(result::remove));
    }

    private static void countIntersection(Call call) {
        long keyCount = call.args().integer(1, 1, Long.MAX_VALUE, "numkeys should be greater than 0");
        if (keyCount > call.argCount() - 2) {
            throw ReplyError.of("Number of keys can't be greater than number of args");
        }
        long limit = CardinalityLimit.read(call, 2 + (int) keyCount);
        List<SetValue> sources = read(call, 2, 2 + (int) keyCount);
        long[] count = {0};
        if (!sources.contains(null)) {
            sources.sort(Comparator.comparingLong(SetValue::size));
            long cursor = 0;
            do {
                cursor = sources.get(0).scan(cursor, member -> count[0] += othersContain(sources, member) ? 1 : 0);
            } while (cursor != 0 && count[0] < limit);
        }
        call.reply().integer(Math.min(count[0], limit));
    }

    private static boolean othersContain(List<SetValue> sources, Slice member) {
        for (int i = 1; i < sources.size(); i++) {
            if (!sources.get(i).contains(member)) {
                return false;
            }
        }
        return true;
    }
}
