package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.stream.EntryWords;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;

/** Commands on the ends of a stream: adding, trimming, and setting the last id. */
final class AddCommands {
    private static final KeyEvent XADD = EventClass.STREAM.event("xadd");
    private static final KeyEvent XTRIM = EventClass.STREAM.event("xtrim");
    private static final KeyEvent XSETID = EventClass.STREAM.notice("xsetid");

    /** A view of the arguments from an index on. */
    private static final class ArgumentWords implements EntryWords {
        private Arguments arguments;
        private int from;

        @Override
        public int fieldCount() {
            return (arguments.count() - from) / 2;
        }

        @Override
        public Slice field(int index) {
            return arguments.get(from + 2 * index);
        }

        @Override
        public Slice value(int index) {
            return arguments.get(from + 2 * index + 1);
        }
    }

    private final StreamWriter writer;

    // These are reused, since the garbage of a busy producer would bring a collection every few milliseconds.
    private final ArgumentWords words = new ArgumentWords();
    private final TrimOptions trim = new TrimOptions();

    AddCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        commands.add("xadd", -5, "key [NOMKSTREAM] [" + TrimOptions.SYNTAX + "] <* | id> field value [field value ...]")
                .write()
                .denyOom()
                .fast()
                .key(1, RW, UPDATE)
                .tips("nondeterministic_output")
                .summary("Adds an entry at the end of a stream, and returns its id.")
                .runs(this::add);
        commands.add("xtrim", -4, "key " + TrimOptions.SYNTAX)
                .write()
                .key(1, RW, DELETE)
                .tips("nondeterministic_output")
                .summary("Removes the oldest entries of a stream.")
                .runs(this::trim);
        commands.add("xsetid", -3, "key last-id [ENTRIESADDED count] [MAXDELETEDID id]")
                .write()
                .denyOom()
                .fast()
                .key(1, RW, UPDATE)
                .summary("Sets the last id of a stream, and its counters.")
                .runs(AddCommands::setId);
    }

    private void add(Call call) {
        Options options = call.options(2);
        boolean creates = readOptions(options);
        Slice idText = options.hasNext() ? options.next() : null;
        boolean automatic = idText == null || idText.is("*");
        boolean open = automatic || Ids.hasOpenSequence(idText);
        StreamId asked = automatic ? null : open ? Ids.openSequence(idText) : Ids.exact(idText);
        trim.check(call, false);
        if (!options.hasNext() || options.remaining() % 2 != 0) {
            throw ReplyError.wrongArity(call.command());
        }
        if (!open && asked.equals(StreamId.MIN)) {
            throw ReplyError.of("The ID specified in XADD must be greater than 0-0");
        }
        StreamValue stream = call.write(1, StreamValue.class);
        if (stream == null && !creates) {
            call.reply().nil();
            return;
        }
        StreamId last = stream == null ? StreamId.MIN : stream.lastId();
        words.arguments = call.args();
        words.from = options.position();
        append(call, stream, automatic ? automaticId(last, call.now()) : chooseId(last, asked, open));
    }

    /** Reads what comes before the id, and returns whether a missing stream is to be created. */
    private boolean readOptions(Options options) {
        trim.reset();
        boolean creates = true;
        while (options.hasNext()) {
            if (options.accept("NOMKSTREAM")) {
                creates = false;
            } else if (!trim.accept(options)) {
                break;
            }
        }
        return creates;
    }

    private static StreamId automaticId(StreamId last, long now) {
        return Long.compareUnsigned(now, last.millis()) > 0 ? new StreamId(now, 0) : following(last);
    }

    /** Any id of the same millisecond may stand in for an {@code open} one. */
    private static StreamId chooseId(StreamId last, StreamId asked, boolean open) {
        if (asked.isAfter(last)) {
            return asked;
        }
        StreamId next = following(last);
        if (open && next.millis() == asked.millis() && last.millis() == asked.millis()) {
            return next;
        }
        throw ReplyError.of("The ID specified in XADD is equal or smaller than the target stream top item");
    }

    private static StreamId following(StreamId last) {
        StreamId next = last.next();
        if (next == null) {
            throw ReplyError.of("The stream has exhausted the last possible ID, unable to add more items");
        }
        return next;
    }

    private void append(Call call, StreamValue existing, StreamId id) {
        if (words.totalLength() > StreamValue.MAX_ENTRY_BYTES) {
            throw ReplyError.of("Elements are too large to be stored");
        }
        StreamValue stream = existing != null ? existing : call.database().create(call.arg(1), StreamValue.class);
        stream.append(id, words);
        call.changed(stream, XADD);
        if (trim.applyTo(stream) > 0) {
            call.changed(stream, XTRIM, 0);
        }
        Effects effect = call.propagate("XADD").add(call.arg(1));
        trim.addOutcome(effect, stream, writer);
        Slice spelled = writer.spell(id);
        effect.add(spelled).add(call.args(), words.from, call.argCount());
        call.reply().bulk(spelled);
    }

    private void trim(Call call) {
        Options options = call.options(2);
        trim.reset();
        while (options.hasNext()) {
            if (!trim.accept(options)) {
                throw ReplyError.syntax();
            }
        }
        trim.check(call, true);
        StreamValue stream = call.write(1, StreamValue.class);
        long removed = stream == null ? 0 : trim.applyTo(stream);
        if (removed > 0) {
            call.changed(stream, XTRIM, removed);
            trim.addOutcome(call.propagate("XTRIM").add(call.arg(1)), stream, writer);
        }
        call.reply().integer(removed);
    }

    private static void setId(Call call) {
        StreamId id = Ids.exact(call.arg(2));
        long entriesAdded = -1;
        StreamId maxDeleted = StreamId.MIN;
        for (Options options = call.options(3); options.hasNext(); ) {
            if (options.accept("ENTRIESADDED", 1)) {
                entriesAdded = options.nextInteger();
                if (entriesAdded < 0) {
                    throw ReplyError.of("entries_added must be positive");
                }
            } else if (options.accept("MAXDELETEDID", 1)) {
                maxDeleted = Ids.exact(options.next());
                requireAtLeast(id, maxDeleted, "the provided max_deleted_entry_id");
            } else {
                throw ReplyError.syntax();
            }
        }
        StreamValue stream = call.write(1, StreamValue.class);
        if (stream == null) {
            throw ReplyError.noSuchKey();
        }
        requireAtLeast(id, stream.maxDeletedId(), "current max_deleted_entry_id");
        requireAtLeast(id, stream.topId(), "the target stream top item");
        if (entriesAdded >= 0 && entriesAdded < stream.length()) {
            throw ReplyError.of("The entries_added specified in XSETID is smaller than the target stream length");
        }
        stream.setHistory(
                id,
                entriesAdded >= 0 ? entriesAdded : stream.entriesAdded(),
                maxDeleted.equals(StreamId.MIN) ? stream.maxDeletedId() : maxDeleted);
        call.changed(stream, XSETID);
        call.reply().ok();
    }

    private static void requireAtLeast(StreamId id, StreamId least, String name) {
        if (least.isAfter(id)) {
            throw ReplyError.of("The ID specified in XSETID is smaller than " + name);
        }
    }
}
