package io.aeredis.server.feature.stream;

import static io.aeredis.server.command.KeyFlag.DELETE;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.PendingEntry;
import io.aeredis.ds.stream.SortedIds;
import io.aeredis.ds.stream.StreamConsumer;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;

/** Commands by which a consumer takes over entries that others have left pending. */
final class ClaimCommands {
    private static final long DEFAULT_COUNT = 100;
    private static final long MAX_COUNT = Long.MAX_VALUE / 16;

    /** Bounds the work of XAUTOCLAIM when few entries are idle enough. */
    private static final long LOOKS_PER_CLAIM = 10;

    private final StreamWriter writer;

    ClaimCommands(StreamWriter writer) {
        this.writer = writer;
    }

    void declare(CommandGroup commands) {
        commands.add(
                        "xclaim",
                        -6,
                        "key group consumer min-idle-time id [id ...] [IDLE milliseconds]"
                                + " [TIME unix-milliseconds] [RETRYCOUNT count] [FORCE] [JUSTID] [LASTID id]")
                .write()
                .fast()
                .key(1, RW, UPDATE)
                .tips("nondeterministic_output")
                .summary("Gives a consumer those of the named pending entries that have been idle long enough.")
                .runs(this::claimNamed);
        commands.add("xautoclaim", -6, "key group consumer min-idle-time start [COUNT count] [JUSTID]")
                .write()
                .fast()
                .key(1, RW, DELETE)
                .tips("nondeterministic_output")
                .summary("Scans the pending entries, and gives a consumer those that have been idle long enough.")
                .runs(this::claimScanning);
    }

    private void claimNamed(Call call) {
        GroupAccess access = GroupAccess.open(call, 1, call.arg(2), writer, "");
        ClaimOptions options = new ClaimOptions(call, "XCLAIM");
        List<StreamId> ids = leadingIds(call, 5);
        options.readRest(call, 5 + ids.size());

        ConsumerGroup group = access.group();
        boolean moves = options.lastId.isAfter(group.lastDeliveredId());
        if (moves) {
            group.moveTo(options.lastId, group.entriesRead());
        }
        Claim claim = new Claim(access, access.attend(call.arg(3)), options);
        ids.forEach(claim::consider);
        if (moves && claim.changeCount() == 0) {
            call.countChanges(1);
            access.propagatePosition();
        }
        claim.replyClaimed();
    }

    private void claimScanning(Call call) {
        ClaimOptions options = new ClaimOptions(call, "XAUTOCLAIM");
        StreamId start = Ids.rangeStart(call.arg(5));
        long count = DEFAULT_COUNT;
        for (Options rest = call.options(6); rest.hasNext(); ) {
            if (rest.accept("COUNT", 1)) {
                count = call.args().integer(rest.nextIndex(), 1, MAX_COUNT, "COUNT must be > 0");
            } else if (rest.accept("JUSTID")) {
                options.justId = true;
            } else {
                throw ReplyError.syntax();
            }
        }
        GroupAccess access = GroupAccess.open(call, 1, call.arg(2), writer, "");
        Claim claim = new Claim(access, access.attend(call.arg(3)), options);
        SortedIds pending = access.group().pendingIds();
        StreamId id = pending.ceiling(start);
        for (long looks = count * LOOKS_PER_CLAIM; id != null && looks > 0 && claim.changeCount() < count; looks--) {
            claim.consider(id);
            id = pending.higher(id);
        }
        call.reply().array(3);
        writer.id(call.reply(), id == null ? StreamId.MIN : id);
        claim.replyClaimed();
        writer.ids(call.reply(), claim.dropped);
    }

    private static List<StreamId> leadingIds(Call call, int from) {
        return IntStream.range(from, call.argCount())
                .mapToObj(index -> Ids.exactOrNull(call.arg(index)))
                .takeWhile(Objects::nonNull)
                .toList();
    }

    /** The entries that one command takes over, and those that it finds deleted. */
    private final class Claim {
        private final GroupAccess access;
        private final StreamConsumer claimant;
        private final ClaimOptions options;
        private final List<StreamId> claimed = new ArrayList<>();
        private final List<StreamId> dropped = new ArrayList<>();

        Claim(GroupAccess access, StreamConsumer claimant, ClaimOptions options) {
            this.access = access;
            this.claimant = claimant;
            this.options = options;
        }

        int changeCount() {
            return claimed.size() + dropped.size();
        }

        void consider(StreamId id) {
            Call call = access.call();
            PendingEntry pending = access.group().pending(id);
            if (access.stream().find(id) == null) {
                if (pending != null) {
                    access.drop(pending);
                    dropped.add(id);
                    call.countChanges(1);
                }
            } else if (pending == null ? options.force : pending.idleMillis(call.now()) >= options.minIdleMillis) {
                access.assign(options.claimed(id, claimant, pending == null ? 1 : pending.deliveryCount()));
                claimant.setActiveAt(call.now());
                claimed.add(id);
                call.countChanges(1);
            }
        }

        void replyClaimed() {
            Reply reply = access.call().reply();
            if (options.justId) {
                writer.ids(reply, claimed);
            } else {
                reply.array(claimed.size());
                claimed.forEach(id -> writer.entry(reply, access.stream().find(id)));
            }
        }
    }
}
