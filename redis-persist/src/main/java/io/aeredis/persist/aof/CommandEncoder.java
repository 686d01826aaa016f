package io.aeredis.persist.aof;

import io.aeredis.ds.Entry;
import io.aeredis.ds.ModuleValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.number.Doubles;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.ds.zset.ScoreCursor;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.LogWriter;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import io.aeredis.persist.rdb.RdbFormat;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongUnaryOperator;

/** Writes keys as the commands that build them. */
final class CommandEncoder implements SnapshotEncoder {
    /** Writes a little of a value, and returns whether more is left. */
    @FunctionalInterface
    interface Step {
        boolean write(Sds out);
    }

    private static final int MEMBERS_PER_STEP = 64;

    private final Sds start = new Sds();
    private final Sds number = new Sds();
    private final Batch batch = new Batch();

    CommandEncoder(List<Slice> libraries, long epochSeconds) {
        if (epochSeconds != LogWriter.NO_TIME) {
            Resp.timestamp(start, epochSeconds);
        }
        libraries.forEach(source -> Resp.command(start, "FUNCTION", "LOAD", source));
    }

    @Override
    public Remainder encode(int database, Entry entry, Chunk out) throws IOException {
        Slice key = entry.key().copy();
        Step step = stepsOf(key, entry.value());
        if (out.startKey(database)) {
            Resp.select(out.bytes(), database);
        }
        Remainder rest = chunk -> {
            while (step.write(chunk.bytes())) {
                if (chunk.isFull()) {
                    return true;
                }
            }
            if (entry.hasExpiry()) {
                Resp.command(chunk.bytes(), "PEXPIREAT", key, entry.expiresAt());
            }
            return false;
        };
        return rest.encodeMore(out) ? rest : null;
    }

    @Override
    public Output open(OutputStream file) throws IOException {
        file.write(start.array(), 0, start.length());
        return new Output() {
            @Override
            public void write(Chunk chunk) throws IOException {
                file.write(chunk.bytes().array(), 0, chunk.bytes().length());
            }

            @Override
            public void finish() {}
        };
    }

    private Step stepsOf(Slice key, Value value) throws IOException {
        if (value instanceof StringValue string) {
            return out -> {
                Resp.command(out, "SET", key, string.bytes());
                return false;
            };
        } else if (value instanceof ListValue list) {
            return listSteps(key, list);
        } else if (value instanceof SetValue set) {
            return scanning("SADD", key, cursor -> set.scan(cursor, batch::add));
        } else if (value instanceof SortedSetValue set) {
            return sortedSetSteps(key, set);
        } else if (value instanceof HashValue hash) {
            return scanning("HSET", key, cursor -> scanHash(key, hash, cursor));
        } else if (value instanceof StreamValue stream) {
            return new StreamSteps(key, stream);
        } else if (value instanceof ModuleValue) {
            Slice payload =
                    Slice.of(new RdbFormat().dump(value.entry(), new SnapshotFormat.Options(0, true, true, false)));
            return out -> {
                Resp.command(out, "RESTORE", key, Slice.of("0"), payload);
                return false;
            };
        }
        throw new IOException(
                "No commands are known that build a " + value.entry().type().name());
    }

    private Step listSteps(Slice key, ListValue list) {
        // Finding an index takes a walk over the nodes, so a step is as large as a chunk.
        long perStep = Math.max(1, Chunk.FULL_BYTES * list.size() / list.entry().memoryBytes());
        return scanning("RPUSH", key, from -> {
            long count = Math.min(perStep, list.size() - from);
            list.forEach(End.LEFT, from, count, batch::add);
            return (from + count) % list.size();
        });
    }

    private Step sortedSetSteps(Slice key, SortedSetValue set) {
        return scanning("ZADD", key, from -> {
            long to = Math.min(from + MEMBERS_PER_STEP, set.size());
            for (ScoreCursor cursor = set.walk(from, to, false); cursor.next(); ) {
                batch.add(Doubles.append(number.clear(), cursor.score()).view(), cursor.member());
            }
            return to % set.size();
        });
    }

    private long scanHash(Slice key, HashValue hash, long cursor) {
        if (!hash.entry().hasExpiringFields()) {
            return hash.scan(cursor, batch::add);
        }
        List<Slice> fields = new ArrayList<>();
        long next = hash.scan(cursor, (field, value) -> {
            batch.add(field, value);
            fields.add(field.copy());
        });
        batch.end();
        for (Slice field : fields) {
            long expiresAt = hash.expiresAt(field);
            if (expiresAt != Entry.NO_EXPIRY) {
                Resp.command(batch.out, "HPEXPIREAT", key, expiresAt, "FIELDS", 1, field);
            }
        }
        return next;
    }

    /** The scan adds what is at a cursor to the batch, and returns the next cursor, or 0 at the end. */
    private Step scanning(String command, Slice key, LongUnaryOperator scan) {
        long[] cursor = {0};
        return out -> {
            batch.begin(out, command, key);
            do {
                cursor[0] = scan.applyAsLong(cursor[0]);
            } while (cursor[0] != 0 && out.length() + batch.words.length() < Chunk.FULL_BYTES);
            batch.end();
            return cursor[0] != 0;
        };
    }

    /** Gathers elements into commands of a moderate size. It is empty between two steps. */
    private static final class Batch {
        private static final int MAX_WORDS = 128;

        final Sds words = new Sds();
        Sds out;
        private String command;
        private Slice key;
        private int count;

        void begin(Sds target, String name, Slice ofKey) {
            out = target;
            command = name;
            key = ofKey;
        }

        void add(Slice element) {
            Resp.word(words, element);
            if (++count >= MAX_WORDS || words.length() >= Chunk.FULL_BYTES) {
                end();
            }
        }

        void add(Slice first, Slice second) {
            Resp.word(words, first);
            count++;
            add(second);
        }

        void end() {
            if (count > 0) {
                Resp.header(out, 2L + count);
                Resp.word(out, command);
                Resp.word(out, key);
                out.append(words.view());
                words.clear();
                count = 0;
            }
        }
    }
}
