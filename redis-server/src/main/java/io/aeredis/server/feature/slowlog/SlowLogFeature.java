package io.aeredis.server.feature.slowlog;

import io.aeredis.ae.Clock;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.dispatch.CallTimes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Keeps the latest slow commands, shortened and without their secrets. */
public final class SlowLogFeature implements Feature {
    private static final int MAX_ARGUMENTS = 32;
    private static final int MAX_ARGUMENT_LENGTH = 128;
    private static final int USUAL_COUNT = 10;

    private record Slow(long id, long epochSeconds, long micros, List<String> words, String address, String name) {
        void writeTo(Reply reply) {
            reply.array(6);
            reply.integer(id);
            reply.integer(epochSeconds);
            reply.integer(micros);
            reply.array(words.size());
            words.forEach(reply::bulk);
            reply.bulk(address);
            reply.bulk(name);
        }
    }

    private final Deque<Slow> newestFirst = new ArrayDeque<>();
    private Clock clock;
    private Setting<Long> maxLength;
    private long nextId;

    @Override
    public String name() {
        return "slowlog";
    }

    @Override
    public void install(FeatureContext context) {
        clock = context.loop().clock();
        CallTimes times = context.dispatcher().times();
        maxLength = context.config()
                .setting("slowlog-max-len", SettingTypes.integer(0, Long.MAX_VALUE), "128")
                .describedAs("How many commands the slow log keeps.")
                .onChange(unused -> trim());
        context.config()
                .setting("slowlog-log-slower-than", SettingTypes.integer(-1, Long.MAX_VALUE), "10000")
                .describedAs("Microseconds from which a command enters the slow log; -1 for none.")
                .watch(micros -> times.setSlowListener(
                        micros < 0 ? Long.MAX_VALUE : TimeUnit.MICROSECONDS.toNanos(micros), this::add));

        CommandGroup commands = context.commands("server");
        commands.addContainer("slowlog", "Tells about the latest slow commands.");
        subcommand(commands, "get", -2, "[count]")
                .tips("request_policy:all_nodes", "nondeterministic_output")
                .summary("Returns the newest entries: 10 unless told, and all for -1.")
                .runs(this::get);
        subcommand(commands, "len", 2, "")
                .tips("request_policy:all_nodes", "response_policy:agg_sum", "nondeterministic_output")
                .summary("Returns the number of entries.")
                .runs(call -> call.reply().integer(newestFirst.size()));
        subcommand(commands, "reset", 2, "")
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .summary("Removes all entries.")
                .runs(call -> {
                    newestFirst.clear();
                    call.reply().ok();
                });
    }

    private static CommandBuilder subcommand(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add("slowlog|" + name, arity, syntax).admin().dataless();
    }

    private void get(Call call) {
        if (call.argCount() > 3) {
            throw ReplyError.subcommandSyntax(call);
        }
        long wanted = call.argCount() == 2
                ? USUAL_COUNT
                : call.args().integer(2, -1, Long.MAX_VALUE, "count should be greater than or equal to -1");
        long count = wanted < 0 ? newestFirst.size() : Math.min(wanted, newestFirst.size());
        call.reply().array(count);
        newestFirst.stream().limit(count).forEach(slow -> slow.writeTo(call.reply()));
    }

    private void add(Client client, Command command, Arguments request, long nanos) {
        Client sender = client.caller();
        if (command.is(CommandFlag.SKIP_SLOWLOG) || sender.connection() == null) {
            return;
        }
        newestFirst.addFirst(new Slow(
                nextId++,
                clock.epochMillis() / 1000,
                nanos / 1000,
                shortened(command, request),
                sender.connection().remote().toString(),
                sender.name()));
        trim();
    }

    private void trim() {
        while (newestFirst.size() > maxLength.get()) {
            newestFirst.removeLast();
        }
    }

    private static List<String> shortened(Command command, Arguments request) {
        int shown = request.count() > MAX_ARGUMENTS ? MAX_ARGUMENTS - 1 : request.count();
        List<String> words = new ArrayList<>(shown + 1);
        for (int i = 0; i < shown; i++) {
            Slice word = command.shown(request, i);
            int surplus = word.length() - MAX_ARGUMENT_LENGTH;
            words.add(
                    surplus > 0
                            ? word.sub(0, MAX_ARGUMENT_LENGTH) + "... (" + surplus + " more bytes)"
                            : word.toString());
        }
        if (shown < request.count()) {
            words.add("... (" + (request.count() - shown) + " more arguments)");
        }
        return words;
    }
}
