package io.aeredis.server.feature.observe;

import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** The commands that describe the server. */
public final class ObserveFeature implements Feature {
    @Override
    public String name() {
        return "observe";
    }

    @Override
    public void install(FeatureContext context) {
        Info info = context.info();
        CommandGroup commands = context.commands("server");
        commands.add("info", -1, "[section [section ...]]")
                .dataless()
                .categories(AclCategory.DANGEROUS)
                .tips("nondeterministic_output", "request_policy:all_shards", "response_policy:special")
                .summary("Returns figures about the server, by section.")
                .runs(call -> call.reply()
                        .verbatim(
                                "txt",
                                InfoText.of(
                                        info,
                                        call.args().texts(1),
                                        context.config().isSentinel())));
        UnitTime time = new UnitTime(context.loop().clock(), context.dispatcher());
        commands.add("time", 1, "")
                .dataless()
                .fast()
                .tips("nondeterministic_output")
                .summary("Returns the server's time, in seconds and microseconds.")
                .runs(call -> {
                    long micros = time.micros(call);
                    call.reply().array(2);
                    call.reply().bulk(micros / 1_000_000);
                    call.reply().bulk(micros % 1_000_000);
                });
        commands.add("lolwut", -1, "[VERSION version] [columns [rows]]")
                .readOnly()
                .fast()
                .summary("Draws the wind, and tells the version.")
                .runs(Lolwut::reply);
        new CommandCommands(context.dispatcher().commands(), context.services())
                .declare(context.commands("server", AclCategory.CONNECTION));
        ServerFigures.install(context);
        CommandFigures.install(info, context.dispatcher().commands());
        ForkFigures.install(info, context.lifecycle());
        LoopFigures.install(context);
        info.add("cpu", CpuFigures::describe);
        info.add("jvm", fields -> JvmFigures.describe(fields));

        Rate operations = new Rate(context, "total_commands_processed");
        info.add("stats", fields -> fields.put("instantaneous_ops_per_sec", (long) operations.perSecond()));
        addTraffic(context, "total_net_input_bytes", "instantaneous_input_kbps");
        addTraffic(context, "total_net_output_bytes", "instantaneous_output_kbps");
        addTraffic(context, "total_net_repl_input_bytes", "instantaneous_input_repl_kbps");
        addTraffic(context, "total_net_repl_output_bytes", "instantaneous_output_repl_kbps");
    }

    private static void addTraffic(FeatureContext context, String counterName, String rateName) {
        Rate bytes = new Rate(context, counterName);
        context.info().add("stats", fields -> fields.put(rateName, Decimals.fixed(bytes.perSecond() / 1024, 2)));
    }
}
