package io.aeredis.server.feature.latency;

import io.aeredis.ae.Clock;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.LatencyEvents;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Keeps the events that other parts report to {@link LatencyEvents}, and declares LATENCY. */
public final class LatencyFeature implements Feature {
    private final Map<String, Spikes> byEvent = new TreeMap<>();
    private Clock clock;

    @Override
    public String name() {
        return "latency";
    }

    @Override
    public void install(FeatureContext context) {
        clock = context.loop().clock();
        LatencyEvents events = context.info().latency();
        Setting<Long> threshold = context.config()
                .setting("latency-monitor-threshold", SettingTypes.integer(0, Long.MAX_VALUE), "0")
                .describedAs("Milliseconds from which LATENCY keeps an event; 0 for none.")
                .watch(millis -> events.keep(millis, clock, this::add));

        CommandGroup commands = context.commands("server");
        commands.addContainer("latency", "Tells what has held up the clients.");
        report(commands, "latest", 2, "")
                .summary("Returns the time, the milliseconds and the record of each event's latest spike.")
                .runs(this::latest);
        report(commands, "history", 3, "event")
                .summary("Returns the time and the milliseconds of an event's spikes.")
                .runs(this::history);
        report(commands, "graph", 3, "event")
                .summary("Draws an event's spikes.")
                .runs(this::graph);
        report(commands, "doctor", 2, "")
                .summary("Describes the spikes, and what to do about them.")
                .runs(call -> call.reply().verbatim("txt", SpikeReports.diagnosis(byEvent, threshold.get())));
        report(commands, "histogram", -2, "[command [command ...]]")
                .summary("Returns how the times of commands are spread, in microseconds.")
                .runs(new Distributions(context)::histogram);
        report(commands, "reset", -2, "[event [event ...]]")
                .tips("request_policy:all_nodes", "response_policy:agg_sum")
                .summary("Forgets the spikes of the given events, or of all.")
                .runs(this::reset);
    }

    private static CommandBuilder report(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add("latency|" + name, arity, syntax)
                .admin()
                .noScript()
                .dataless()
                .tips("nondeterministic_output", "request_policy:all_nodes", "response_policy:special");
    }

    private void add(String event, long millis) {
        byEvent.computeIfAbsent(event, unused -> new Spikes()).add(clock.epochMillis() / 1000, millis);
    }

    private void latest(Call call) {
        Reply reply = call.reply();
        reply.array(byEvent.size());
        byEvent.forEach((event, spikes) -> {
            reply.array(4);
            reply.bulk(event);
            reply.integer(spikes.latest().epochSeconds());
            reply.integer(spikes.latest().millis());
            reply.integer(spikes.worstMillis());
        });
    }

    private void history(Call call) {
        List<Spikes.Spike> spikes =
                byEvent.getOrDefault(call.arg(2).toString(), new Spikes()).all();
        call.reply().array(spikes.size());
        for (Spikes.Spike spike : spikes) {
            call.reply().array(2);
            call.reply().integer(spike.epochSeconds());
            call.reply().integer(spike.millis());
        }
    }

    private void graph(Call call) {
        String event = call.arg(2).toString();
        if (!byEvent.containsKey(event)) {
            throw ReplyError.of("No samples available for event '" + event + "'");
        }
        call.reply().verbatim("txt", SpikeReports.graph(event, byEvent.get(event), call.now() / 1000));
    }

    private void reset(Call call) {
        int before = byEvent.size();
        if (call.argCount() == 2) {
            byEvent.clear();
        }
        for (String event : call.args().texts(2)) {
            byEvent.keySet().removeIf(event::equalsIgnoreCase);
        }
        call.reply().integer(before - byEvent.size());
    }
}
