package io.aeredis.server.command;

import io.aeredis.ds.bytes.Slice;
import java.util.List;
import java.util.TreeMap;

/** Finds commands by the bytes of their name, in any case, without allocating. Open addressing, a quarter full. */
final class NameTable {
    private static final long LOWER_CASE_BITS = 0x2020_2020_2020_2020L;
    private static final long SPREADING_FACTOR = 0x9e37_79b9_7f4a_7c15L;

    /** Most names are compared in one step: {@code caseBits} has the bit that tells the case of each letter. */
    private record Named(String name, long lowerHead, long caseBits, Command command) {
        static Named of(String name, Command command) {
            long caseBits = 0;
            for (int i = 0; i < Math.min(name.length(), Long.BYTES); i++) {
                int lower = name.charAt(i) | 0x20;
                caseBits |= lower >= 'a' && lower <= 'z' ? 0x20L << (Byte.SIZE * i) : 0;
            }
            return new Named(name, Slice.of(name).head() | caseBits, caseBits, command);
        }

        boolean matches(Slice typed, long head) {
            return (head | caseBits) == lowerHead
                    && typed.length() == name.length()
                    && (typed.length() <= Long.BYTES || typed.is(name));
        }
    }

    private final TreeMap<String, Command> sorted = new TreeMap<>();
    private Named[] slots = new Named[1];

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
        if (sorted.size() * 4 <= slots.length) {
            place(name, command);
            return;
        }
        rebuild(slots.length * 4);
    }

    /** Returns null if there was no such command. */
    Command remove(String name) {
        Command removed = find(Slice.of(name));
        remove(removed);
        return removed;
    }

    void remove(Command command) {
        if (sorted.values().remove(command)) {
            rebuild(slots.length);
        }
    }

    private void rebuild(int slotCount) {
        slots = new Named[slotCount];
        sorted.forEach(this::place);
    }

    /** Returns null if there is no such command. */
    Command find(Slice name) {
        Named named = slots[slotOf(name)];
        return named == null ? null : named.command();
    }

    private void place(String name, Command command) {
        slots[slotOf(Slice.of(name))] = Named.of(name, command);
    }

    private int slotOf(Slice name) {
        long head = name.head();
        long hash = ((head | LOWER_CASE_BITS) + name.length()) * SPREADING_FACTOR;
        int slot = (int) (hash >>> 44) & (slots.length - 1);
        while (slots[slot] != null && !slots[slot].matches(name, head)) {
            slot = (slot + 1) & (slots.length - 1);
        }
        return slot;
    }
}
