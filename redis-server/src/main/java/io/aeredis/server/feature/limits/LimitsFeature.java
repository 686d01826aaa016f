package io.aeredis.server.feature.limits;

import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;

/** Sets up the sweep over the clients and their eviction, with the commands that steer them. */
public final class LimitsFeature implements Feature {
    @Override
    public String name() {
        return "client-limits";
    }

    @Override
    public void install(FeatureContext context) {
        BufferSizing sizing = new BufferSizing(context);
        ClientEviction eviction = new ClientEviction(context);
        context.cron().add(new ClientSweep(context, sizing)::tick);
        context.clients().addListener(eviction);

        CommandGroup commands = context.commands("connection", AclCategory.CONNECTION);
        commands.add("client|no-evict", 3, "<ON | OFF>")
                .admin()
                .noScript()
                .dataless()
                .summary("Sets whether the connection is spared when clients take more than maxmemory-clients.")
                .runs(call -> {
                    call.client().set(ClientFlag.NO_EVICT, call.options(2).nextChoice("on", "off"));
                    call.reply().ok();
                });
        commands.addDebug("replybuffer", 4, "<RESIZING <0 | 1> | PEAK-RESET-TIME <milliseconds | NEVER | RESET>>")
                .summary("Sets how reply buffers are fitted to their use.")
                .runs(sizing::configure);
    }
}
