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
                        .verbatim("txt", InfoText.of(info, call.args().texts(1))));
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
        new CommandCommands(context.dispatcher().commands())
                .declare(context.commands("server", AclCategory.CONNECTION));
        ServerFigures.install(context);

        Rate operations = new Rate(context, "total_commands_processed");
        Rate input = new Rate(context, "total_net_input_bytes");
        Rate output = new Rate(context, "total_net_output_bytes");
        info.add(
                "stats",
                fields -> fields.put("instantaneous_ops_per_sec", (long) operations.perSecond())
                        .put("instantaneous_input_kbps", ServerFigures.fixed(input.perSecond() / 1024, 2))
                        .put("instantaneous_output_kbps", ServerFigures.fixed(output.perSecond() / 1024, 2)));
    }
}
