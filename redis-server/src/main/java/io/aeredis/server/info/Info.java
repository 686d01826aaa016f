package io.aeredis.server.info;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** The fields of INFO by section, which is named in lower case. Their order is settled where they are printed. */
public final class Info {
    /** Takes the fields of one section. */
    public static final class Fields {
        private static final String UNITS = "KMGTP";

        private final Map<String, String> values = new LinkedHashMap<>();

        public Fields put(String name, String value) {
            values.put(name, value);
            return this;
        }

        public Fields put(String name, long value) {
            return put(name, Long.toString(value));
        }

        /** Returns the number that an earlier source has put, or 0. */
        public long number(String name) {
            return Long.parseLong(values.getOrDefault(name, "0"));
        }

        /**
         * Puts one of several fields of one name. They are told apart by a suffix from a '#' on, which is not shown.
         */
        public Fields putRepeated(String name, String value) {
            return put(name + "#" + values.size(), value);
        }

        /** Puts a size, and after it the same for people to read. */
        public Fields putBytes(String name, long bytes) {
            int power = Math.min((Long.SIZE - 1 - Long.numberOfLeadingZeros(Math.max(bytes, 1))) / 10, UNITS.length());
            return put(name, bytes)
                    .put(
                            name + "_human",
                            power == 0
                                    ? bytes + "B"
                                    : String.format(
                                            Locale.ROOT,
                                            "%.2f%c",
                                            (double) bytes / (double) (1L << (10 * power)),
                                            UNITS.charAt(power - 1)));
        }

        /** Adds to a figure that several sources have a share in. */
        public Fields add(String name, long share) {
            return put(name, number(name) + share);
        }

        public Map<String, String> asMap() {
            return Collections.unmodifiableMap(values);
        }
    }

    private final Map<String, List<Consumer<Fields>>> sources = new LinkedHashMap<>();
    private final Map<String, Counter> counters = new LinkedHashMap<>();
    private final List<Runnable> resetHooks = new ArrayList<>();
    private final LatencyEvents latency = new LatencyEvents();

    public Info() {
        add("stats", fields -> counters.forEach((name, counter) -> fields.put(name, counter.get())));
    }

    /** Adds a source of fields, which is asked each time the section is. */
    public void add(String section, Consumer<Fields> source) {
        sources.computeIfAbsent(section, name -> new ArrayList<>()).add(source);
    }

    /** Returns the counter that the stats section shows under this name, creating it on first use. */
    public Counter counter(String name) {
        return counters.computeIfAbsent(name, unused -> new Counter());
    }

    /** Returns a new sum, which the section shows under this name. */
    public TimeSum timeSum(String section, String name) {
        TimeSum sum = new TimeSum();
        add(section, fields -> fields.put(name, sum.micros()));
        onReset(sum::reset);
        return sum;
    }

    public LatencyEvents latency() {
        return latency;
    }

    public void onReset(Runnable hook) {
        resetHooks.add(hook);
    }

    /** Drops the callbacks of a module that is being unloaded. */
    public void forget(Predicate<Object> belongs) {
        sources.values().forEach(ofSection -> ofSection.removeIf(belongs));
        sources.values().removeIf(List::isEmpty);
        resetHooks.removeIf(belongs);
    }

    public void resetStatistics() {
        counters.values().forEach(Counter::reset);
        resetHooks.forEach(Runnable::run);
    }

    public Set<String> sections() {
        return Collections.unmodifiableSet(sources.keySet());
    }

    public Map<String, String> read(String section) {
        Fields fields = new Fields();
        sources.getOrDefault(section, List.of()).forEach(source -> source.accept(fields));
        return fields.values;
    }
}
