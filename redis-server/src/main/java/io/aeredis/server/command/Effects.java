package io.aeredis.server.command;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.keyspace.Database;
import java.util.ArrayList;
import java.util.List;

/**
 * The commands that reproduce what the running command, transaction or script has changed. They are collected only
 * while a sink listens, so a handler need not ask whether anyone does.
 */
public final class Effects {
    /** Takes effects in order: an append-only file, or replicas. */
    @FunctionalInterface
    public interface Sink {
        /** The command is in RESP, and good for this call only. */
        void accept(int database, Slice command);
    }

    private static final class Effect {
        int database;
        int wordCount;
        int end;
    }

    private static final int KEPT_EFFECTS = 1024;

    private final Slice multi = Slice.of("*1\r\n$5\r\nMULTI\r\n");
    private final Slice exec = Slice.of("*1\r\n$4\r\nEXEC\r\n");
    private final List<Sink> sinks = new ArrayList<>();
    private final List<Effect> effects = new ArrayList<>();
    private final Sds words = new Sds();
    private final Sds encoded = new Sds();
    private final Slice scratch = new Slice();
    private int count;

    public void addSink(Sink sink) {
        sinks.add(sink);
    }

    public void removeSink(Sink sink) {
        sinks.remove(sink);
    }

    /** Starts a command. Add all its words before opening another key, whose expiry would start the next. */
    public Effects begin(Database database) {
        if (!sinks.isEmpty()) {
            if (count == effects.size()) {
                effects.add(new Effect());
            }
            Effect effect = effects.get(count++);
            effect.database = database.index();
            effect.wordCount = 0;
        }
        return this;
    }

    public Effects add(Slice word) {
        if (count > 0) {
            words.appendByte('$')
                    .appendDecimal(word.length())
                    .appendText("\r\n")
                    .append(word);
            Effect effect = effects.get(count - 1);
            effect.end = words.appendText("\r\n").length();
            effect.wordCount++;
        }
        return this;
    }

    public Effects add(String word) {
        return count > 0 ? add(Slice.of(word)) : this;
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
        int flushed = count;
        count = 0;
        boolean wrapped = atomically && flushed > 1;
        if (wrapped) {
            send(effects.get(0).database, multi);
        }
        int start = 0;
        for (int i = 0; i < flushed; i++) {
            Effect effect = effects.get(i);
            encoded.appendByte('*').appendDecimal(effect.wordCount).appendText("\r\n");
            encoded.append(scratch.wrap(words.array(), start, effect.end - start));
            send(effect.database, encoded.view());
            encoded.clear();
            start = effect.end;
        }
        if (wrapped) {
            send(effects.get(flushed - 1).database, exec);
        }
        words.clear();
        scratch.clear();
        if (effects.size() > KEPT_EFFECTS) {
            effects.clear();
        }
    }

    private void send(int database, Slice command) {
        for (int i = 0; i < sinks.size(); i++) {
            sinks.get(i).accept(database, command);
        }
    }
}
