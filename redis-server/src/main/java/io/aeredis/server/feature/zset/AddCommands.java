package io.aeredis.server.feature.zset;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** ZADD and ZINCRBY. An instance holds the options of one request. */
final class AddCommands {
    private static final KeyEvent ZADD = EventClass.ZSET.event("zadd");
    private static final KeyEvent ZINCR = EventClass.ZSET.event("zincr");

    private boolean increment;
    private boolean onlyNew;
    private boolean onlyExisting;
    private boolean onlyGreater;
    private boolean onlyLess;
    private boolean countUpdates;

    private AddCommands(boolean increment) {
        this.increment = increment;
    }

    static void declare(CommandGroup commands) {
        commands.add("zadd", -4, "key [NX|XX] [GT|LT] [CH] [INCR] score member [score member ...]")
                .member(3)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, UPDATE)
                .summary("Adds members to a sorted set, or gives them new scores.")
                .runs(call -> new AddCommands(false).run(call));
        commands.add("zincrby", 4, "key increment member")
                .member(3)
                .write()
                .denyOom()
                .fast()
                .key(1, RW, ACCESS, UPDATE)
                .summary("Adds to the score of a member, which starts at zero.")
                .runs(call -> new AddCommands(true).run(call));
    }

    private void run(Call call) {
        Options options = call.options(2);
        readOptions(options);
        checkOptions(options.remaining());
        int first = options.position();
        double[] scores = new double[options.remaining() / 2];
        for (int i = 0; i < scores.length; i++) {
            scores[i] = call.args().decimal(first + 2 * i);
        }
        SortedSetValue set =
                onlyExisting ? call.write(1, SortedSetValue.class) : call.writeOrCreate(1, SortedSetValue.class);
        if (increment) {
            Replies.score(call.reply(), increment(call, set, call.arg(first + 1), scores[0]));
        } else {
            call.reply().integer(set == null ? 0 : add(call, set, first, scores));
        }
    }

    private int add(Call call, SortedSetValue set, int first, double[] scores) {
        boolean conditional = onlyNew || onlyExisting || onlyGreater || onlyLess;
        set.expect(scores.length);
        int added = 0;
        int changed = 0;
        for (int i = 0; i < scores.length; i++) {
            Slice member = call.arg(first + 2 * i + 1);
            if (!conditional || allows(set.score(member), scores[i])) {
                double old = set.put(member, scores[i]);
                added += Double.isNaN(old) ? 1 : 0;
                changed += old != scores[i] ? 1 : 0;
            }
        }
        if (changed > 0) {
            call.changed(set, ZADD, changed);
        }
        return countUpdates ? changed : added;
    }

    /** Returns the new score, or NaN if an option forbids it. */
    private double increment(Call call, SortedSetValue set, Slice member, double amount) {
        double old = SortedSetValue.scoreIn(set, member);
        double score = Double.isNaN(old) ? amount : old + amount;
        if (Double.isNaN(score) && !onlyNew) {
            throw ReplyError.of("resulting score is not a number (NaN)");
        }
        if (!allows(old, score)) {
            return Double.NaN;
        }
        if (score != old) {
            set.put(member, score);
            call.changed(set, ZINCR);
        }
        return score;
    }

    private boolean allows(double old, double score) {
        if (Double.isNaN(old)) {
            return !onlyExisting;
        }
        return !onlyNew && (!onlyGreater || score > old) && (!onlyLess || score < old);
    }

    private void readOptions(Options options) {
        while (true) {
            if (options.accept("NX")) {
                onlyNew = true;
            } else if (options.accept("XX")) {
                onlyExisting = true;
            } else if (options.accept("GT")) {
                onlyGreater = true;
            } else if (options.accept("LT")) {
                onlyLess = true;
            } else if (options.accept("CH")) {
                countUpdates = true;
            } else if (options.accept("INCR")) {
                increment = true;
            } else {
                return;
            }
        }
    }

    private void checkOptions(int wordsLeft) {
        if (wordsLeft == 0 || wordsLeft % 2 != 0) {
            throw ReplyError.syntax();
        }
        if (onlyNew && onlyExisting) {
            throw ReplyError.of("XX and NX options at the same time are not compatible");
        }
        if (onlyNew ? onlyGreater || onlyLess : onlyGreater && onlyLess) {
            throw ReplyError.of("GT, LT, and/or NX options at the same time are not compatible");
        }
        if (increment && wordsLeft > 2) {
            throw ReplyError.of("INCR option supports a single increment-element pair");
        }
    }
}
