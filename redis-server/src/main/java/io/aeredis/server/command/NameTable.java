package io.aeredis.server.command;

import io.aeredis.ds.bytes.Slice;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Finds commands by the bytes of their name, in any case, without allocating. Open addressing, a quarter full. */
final class NameTable {
    private static final int LOWER_CASE_BIT = 0x20;

    private final TreeMap<String, Command> sorted = new TreeMap<>();
    private String[] names = new String[1];
    private Command[] commands = new Command[1];

    boolean isEmpty() {
        return sorted.isEmpty();
    }

    List<Command> all() {
        return List.copyOf(sorted.values());
    }

    void add(String name, Command command) {
        if (sorted.putIfAbsent(name, command) != null) {
            throw new IllegalArgumentException("Two commands are named '" + command.name() + "'");
        }
        if (sorted.size() * 4 <= names.length) {
            place(name, command);
            return;
        }
        rebuild(names.length * 4);
    }

    /** Returns null if there was no such command. */
    Command remove(String name) {
        Command removed = find(Slice.of(name));
        remove(removed);
        return removed;
    }

    void remove(Command command) {
        if (sorted.values().remove(command)) {
            rebuild(names.length);
        }
    }

    private void rebuild(int slots) {
        names = new String[slots];
        commands = new Command[names.length];
        for (Map.Entry<String, Command> known : sorted.entrySet()) {
            place(known.getKey(), known.getValue());
        }
    }

    /** Returns null if there is no such command. */
    Command find(Slice name) {
        return commands[slotOf(name)];
    }

    private void place(String name, Command command) {
        int slot = slotOf(Slice.of(name));
        names[slot] = name;
        commands[slot] = command;
    }

    private int slotOf(Slice name) {
        int hash = 0;
        for (int i = 0; i < name.length(); i++) {
            hash = hash * 31 + (name.array()[name.offset() + i] | LOWER_CASE_BIT);
        }
        int slot = hash & (names.length - 1);
        while (names[slot] != null && !name.is(names[slot])) {
            slot = (slot + 1) & (names.length - 1);
        }
        return slot;
    }
}
