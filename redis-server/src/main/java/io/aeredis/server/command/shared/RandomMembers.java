package io.aeredis.server.command.shared;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import java.util.function.Consumer;

/** The counted forms of SRANDMEMBER, HRANDFIELD and ZRANDMEMBER. */
public final class RandomMembers {
    /** The empty bulk string. */
    private static final int MIN_MEMBER_BYTES = 6;

    private RandomMembers() {}

    /** Reads the count at argument 2. A negative one allows a member to come more than once. */
    public static long readCount(Call call) {
        return call.args().integer(2, -Long.MAX_VALUE, Long.MAX_VALUE);
    }

    /** Tells whether the count is followed by the given option, which doubles the reply. */
    public static boolean readWith(Call call, long count, String option) {
        Options options = call.options(3);
        boolean given = options.accept(option);
        options.expectEnd();
        if (given && Math.abs(count) > Long.MAX_VALUE / 2) {
            throw ReplyError.of("value is out of range");
        }
        return given;
    }

    /**
     * Replies with random members of a value that may be null. {@code companion}, unless null, writes each one's value.
     */
    public static void reply(Call call, MemberValue value, long count, Consumer<Slice> companion) {
        Reply reply = call.reply();
        long replied = value == null ? 0 : count < 0 ? -count : Math.min(count, value.size());
        boolean nested = companion != null && reply.isResp3();
        reply.array(companion == null || nested ? replied : 2 * replied);
        Consumer<Slice> writer = member -> {
            if (nested) {
                reply.array(2);
            }
            reply.bulk(member);
            if (companion != null) {
                companion.accept(member);
            }
        };
        if (replied > 0 && count > 0) {
            value.sample(count, writer);
            return;
        }
        reply.buffer().announce(Math.min(replied, Long.MAX_VALUE / MIN_MEMBER_BYTES) * MIN_MEMBER_BYTES);
        Sds member = new Sds();
        for (long i = 0; i < replied && !reply.isOverflowed(); i++) {
            member.set(value.randomMember());
            writer.accept(member.view());
        }
    }
}
