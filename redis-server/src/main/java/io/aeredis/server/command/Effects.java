package io.aeredis.server.command;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.keyspace.Database;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * The commands that reproduce what the running command, transaction or script has changed. They are collected only
 * while a sink listens, so a handler need not ask whether anyone does.
 */
public final class Effects {
    /** Where effects go. */
    public enum Target {
        LOG,
        REPLICAS;

        public static final Set<Target> ALL = Collections.unmodifiableSet(EnumSet.allOf(Target.class));
    }

    private record Subscription(Target target, Sink sink) {}

    /** Takes effects in order: an append-only file, or replicas. */
    @FunctionalInterface
    public interface Sink {
        /** The command is in RESP, and good for this call only. The database is negative if it does not matter. */
        void accept(int database, Slice command);
    }

    private static final class Effect {
        int database;
        int wordCount;
        Set<Target> targets;

        /** Where its words start and end. Room for their count is left before them. */
        int start;

        int end;
    }

    private static final int ANY_DATABASE = -1;
    private static final Set<Target> ONLY_REPLICAS = Set.of(Target.REPLICAS);
    private static final int KEPT_EFFECTS = 1024;

    /** A sign, ten digits and a line end. */
    private static final int MAX_HEADER_BYTES = 13;

    private final Slice multi = Slice.of("*1\r\n$5\r\nMULTI\r\n");
    private final Slice exec = Slice.of("*1\r\n$4\r\nEXEC\r\n");
    private final List<Subscription> sinks = new ArrayList<>();
    private final Set<Target> incomplete = EnumSet.noneOf(Target.class);
    private final List<Effect> effects = new ArrayList<>();
    private final Sds words = new Sds();
    private final Sds text = new Sds();
    private final Slice scratch = new Slice();
    private int count;
    private boolean muted;
    private Set<Target> targets = Target.ALL;

    public void addSink(Target target, Sink sink) {
        sinks.add(new Subscription(target, sink));
    }

    public void removeSink(Sink sink) {
        sinks.removeIf(subscription -> subscription.sink().equals(sink));
    }

    /** Sets where the effects of the following commands go. A script may choose. */
    public void setTargets(Set<Target> chosen) {
        targets = chosen;
    }

    /** Drops what has been collected. */
    public void discard() {
        count = 0;
        words.clear();
    }

    public boolean hasSinks() {
        return !sinks.isEmpty();
    }

    public boolean hasSink(Target target) {
        for (int i = 0; i < sinks.size(); i++) {
            if (sinks.get(i).target() == target) {
                return true;
            }
        }
        return false;
    }

    /** Notes, for all who listen, that the heap ran out in the middle of a change. */
    public void noteLoss() {
        for (int i = 0; i < sinks.size(); i++) {
            noteLoss(sinks.get(i).target());
        }
    }

    public void noteLoss(Target target) {
        incomplete.add(target);
    }

    /** Tells, once, whether a target may lack a change for lack of memory. Only a new copy of all data mends that. */
    public boolean takeLoss(Target target) {
        return incomplete.remove(target);
    }

    /** Sets whether effects are dropped, as they are while a log is replayed. */
    public void setMuted(boolean muted) {
        this.muted = muted;
    }

    /** Starts a command. Add all its words before opening another key, whose expiry would start the next. */
    public Effects begin(Database database) {
        return begin(database, targets);
    }

    /** Starts a command that changes no data, and so has no place in the log. */
    public Effects beginForReplicas(Database database) {
        return begin(database, targets.contains(Target.REPLICAS) ? ONLY_REPLICAS : Set.of());
    }

    public Effects begin(Database database, Set<Target> where) {
        if (!sinks.isEmpty() && !muted) {
            if (count == effects.size()) {
                effects.add(new Effect());
            }
            Effect effect = effects.get(count++);
            effect.database = database.index();
            effect.wordCount = 0;
            effect.targets = where;
            growTo(words.length() + MAX_HEADER_BYTES);
            effect.start = words.length();
        }
        return this;
    }

    public Effects add(Slice word) {
        if (count > 0) {
            int start = words.length() + headerBytes(word.length());
            int end = Math.addExact(start + 2, word.length());
            growTo(end);
            putHeader('$', word.length(), start);
            word.copyTo(words.array(), start);
            putLineEnd(end);
            Effect effect = effects.get(count - 1);
            effect.end = end;
            effect.wordCount++;
        }
        return this;
    }

    public Effects add(String word) {
        return count > 0 ? add(text.clear().appendText(word).view()) : this;
    }

    public Effects add(long number) {
        return count > 0 ? add(scratch.wrapDecimal(number)) : this;
    }

    /** Adds the words from one index up to, and not including, another. */
    public Effects add(Arguments arguments, int from, int to) {
        for (int i = from; count > 0 && i < to; i++) {
            add(arguments.get(i));
        }
        return this;
    }

    /** Hands everything to the sinks. If {@code atomically}, several commands go between MULTI and EXEC. */
    public void flush(boolean atomically) {
        if (count == 0) {
            return;
        }
        int flushed = 0;
        for (int i = 0; i < count; i++) {
            if (!effects.get(i).targets.isEmpty()) {
                Collections.swap(effects, flushed++, i);
            }
        }
        count = 0;
        boolean wrapped = atomically && flushed > 1;
        Set<Target> wrappedFor = wrapped && countFor(Target.LOG, flushed) < 2 ? ONLY_REPLICAS : Target.ALL;
        if (wrapped) {
            send(wrappedFor, ANY_DATABASE, multi);
        }
        for (int i = 0; i < flushed; i++) {
            Effect effect = effects.get(i);
            int start = putHeader('*', effect.wordCount, effect.start);
            send(effect.targets, effect.database, scratch.wrap(words.array(), start, effect.end - start));
        }
        if (wrapped) {
            send(wrappedFor, ANY_DATABASE, exec);
        }
        words.clear();
        scratch.clear();
        if (effects.size() > KEPT_EFFECTS) {
            effects.clear();
        }
    }

    private int countFor(Target target, int among) {
        int found = 0;
        for (int i = 0; i < among; i++) {
            found += effects.get(i).targets.contains(target) ? 1 : 0;
        }
        return found;
    }

    /** If there is no room, the unfinished command is dropped, since half of it would be worse than none. */
    private void growTo(int length) {
        try {
            words.resize(length);
        } catch (OutOfMemoryError e) {
            count--;
            noteLoss();
            throw e;
        }
    }

    private static int headerBytes(int number) {
        int bytes = 4;
        for (int rest = number; rest >= 10; rest /= 10) {
            bytes++;
        }
        return bytes;
    }

    /** Writes a line such as "$12" so that it ends at a position, and returns where it starts. */
    private int putHeader(char sign, int number, int end) {
        byte[] bytes = words.array();
        putLineEnd(end);
        int at = end - 2;
        int rest = number;
        do {
            bytes[--at] = (byte) ('0' + rest % 10);
            rest /= 10;
        } while (rest > 0);
        bytes[--at] = (byte) sign;
        return at;
    }

    private void putLineEnd(int end) {
        words.array()[end - 2] = '\r';
        words.array()[end - 1] = '\n';
    }

    private void send(Set<Target> where, int database, Slice command) {
        for (int i = 0; i < sinks.size(); i++) {
            try {
                if (where == Target.ALL || where.contains(sinks.get(i).target())) {
                    sinks.get(i).sink().accept(database, command);
                }
            } catch (OutOfMemoryError e) {
                noteLoss(sinks.get(i).target());
            }
        }
    }
}
