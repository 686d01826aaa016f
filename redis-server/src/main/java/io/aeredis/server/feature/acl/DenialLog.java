package io.aeredis.server.feature.acl;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.EnumMap;
import java.util.Map;

/** The recent refusals, newest first, and their counters. One that repeats within a minute is counted, not added. */
final class DenialLog {
    private static final long GROUPING_MILLIS = 60_000;
    private static final int GROUPING_REACH = 10;
    private static final int SHOWN_BY_DEFAULT = 10;

    private record Event(Denial.Reason reason, String context, String object, String user) {}

    private record Entry(Event event, long id, long count, long createdMillis, long updatedMillis, String client) {}

    private final Deque<Entry> entries = new ArrayDeque<>();
    private final Map<Denial.Reason, Counter> counters = new EnumMap<>(Denial.Reason.class);
    private final Clients clients;
    private final Setting<Long> maxLength;
    private long nextId;

    DenialLog(FeatureContext context) {
        clients = context.clients();
        for (Denial.Reason reason : Denial.Reason.values()) {
            counters.put(reason, context.info().counter(reason.counter));
        }
        maxLength = context.config()
                .setting("acllog-max-len", SettingTypes.integer(0, Long.MAX_VALUE), "128")
                .describedAs("How many entries ACL LOG keeps.");
    }

    void add(Call call, Denial.Reason reason, String object, String user) {
        counters.get(reason).increment();
        Event event = new Event(reason, contextOf(call), object, user);
        Client caller = call.client().caller();
        String client = caller.connection() == null ? "" : clients.describe(caller);
        long now = call.now();
        Entry earlier = entries.stream()
                .limit(GROUPING_REACH)
                .filter(entry ->
                        entry.event().equals(event) && Math.abs(now - entry.updatedMillis()) <= GROUPING_MILLIS)
                .findFirst()
                .orElse(null);
        if (earlier == null) {
            entries.addFirst(new Entry(event, nextId++, 1, now, now, client));
        } else {
            entries.remove(earlier);
            entries.addFirst(new Entry(event, earlier.id(), earlier.count() + 1, earlier.createdMillis(), now, client));
        }
        while (entries.size() > maxLength.get()) {
            entries.removeLast();
        }
    }

    private static String contextOf(Call call) {
        if (call.client().is(ClientFlag.SCRIPT)) {
            return "lua";
        }
        return call.isInner() || call.client().is(ClientFlag.IN_TRANSACTION) ? "multi" : "toplevel";
    }

    /** Runs ACL LOG. */
    void show(Call call) {
        if (call.argCount() > 3) {
            throw ReplyError.subcommandSyntax(call);
        }
        Reply reply = call.reply();
        if (call.options(2).accept("RESET")) {
            entries.clear();
            reply.ok();
            return;
        }
        long wanted = call.argCount() == 3 ? Math.max(call.args().integer(2), 0) : SHOWN_BY_DEFAULT;
        reply.array(Math.min(wanted, entries.size()));
        entries.stream().limit(wanted).forEach(entry -> {
            reply.map(10);
            reply.field("count").integer(entry.count());
            reply.field("reason").bulk(entry.event().reason().label());
            reply.field("context").bulk(entry.event().context());
            reply.field("object").bulk(entry.event().object());
            reply.field("username").bulk(entry.event().user());
            reply.field("age-seconds").decimal((call.now() - entry.updatedMillis()) / 1000.0);
            reply.field("client-info").bulk(entry.client());
            reply.field("entry-id").integer(entry.id());
            reply.field("timestamp-created").integer(entry.createdMillis());
            reply.field("timestamp-last-updated").integer(entry.updatedMillis());
        });
    }
}
