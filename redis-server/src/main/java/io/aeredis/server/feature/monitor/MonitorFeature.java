package io.aeredis.server.feature.monitor;

import io.aeredis.ae.Clock;
import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.shared.Onlookers;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.DispatchListener;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.LinkedHashSet;
import java.util.Set;

/** Sends a line for each command to the clients that have asked. While there are none, it hears nothing. */
public final class MonitorFeature implements Feature, DispatchListener, ClientListener {
    private static final long MICROS_PER_SECOND = 1_000_000;

    private final Set<Client> monitors = new LinkedHashSet<>();
    private Dispatcher dispatcher;
    private Clock clock;
    private Admission.Switch check;

    @Override
    public String name() {
        return "monitor";
    }

    @Override
    public void install(FeatureContext context) {
        dispatcher = context.dispatcher();
        clock = context.loop().clock();
        check = dispatcher.addAdmission(Admission.Stage.MONITORING, MonitorFeature::admit);
        check.set(false);
        context.clients().addListener(this);
        context.commands("server")
                .add("monitor", 1, "")
                .admin()
                .noScript()
                .dataless()
                .summary("Streams the commands of all clients, until RESET.")
                .runs(this::monitor);
    }

    @Override
    public void reset(Client client) {
        client.set(ClientFlag.MONITOR, false);
        if (monitors.remove(client) && monitors.isEmpty()) {
            setListening(false);
        }
    }

    @Override
    public void executed(Call call) {
        // A blocked command was shown when it first ran.
        if (!call.command().is(CommandFlag.SKIP_MONITOR)
                && !call.command().is(CommandFlag.ADMIN)
                && !call.client().is(ClientFlag.BLOCKED)) {
            show(call);
        }
    }

    /** A script is shown before the commands that it runs. */
    private void starting(Call call) {
        if (call.command().is(CommandFlag.SKIP_MONITOR)
                && call.command().categories().contains(AclCategory.SCRIPTING)) {
            show(call);
        }
    }

    private void monitor(Call call) {
        Client client = call.client();
        if (!call.mayBlock()) {
            throw ReplyError.of("MONITOR isn't allowed for DENY BLOCKING client");
        }
        if (client.is(ClientFlag.MONITOR) || client.is(ClientFlag.REPLICA)) {
            return;
        }
        if (monitors.isEmpty()) {
            setListening(true);
        }
        monitors.add(client);
        client.set(ClientFlag.MONITOR, true);
        call.reply().ok();
    }

    private void setListening(boolean on) {
        check.set(on);
        dispatcher.setStartListener(on ? this::starting : null);
        if (on) {
            dispatcher.addListener(this);
        } else {
            dispatcher.removeListener(this);
        }
    }

    private static boolean admit(Call call) {
        if (call.client().is(ClientFlag.MONITOR)) {
            Onlookers.refuseKeyspaceAccess(call);
        }
        return true;
    }

    private void show(Call call) {
        if (call.client().caller().connection() == null) {
            return;
        }
        long micros = clock.epochMicros();
        StringBuilder line = new StringBuilder()
                .append(micros / MICROS_PER_SECOND)
                .append('.')
                .append(Long.toString(MICROS_PER_SECOND + micros % MICROS_PER_SECOND), 1, 7)
                .append(" [")
                .append(call.database().index())
                .append(' ')
                .append(origin(call.client()))
                .append(']');
        for (int i = 0; i < call.argCount(); i++) {
            line.append(' ')
                    .append(QuotedWords.quote(
                            call.command().shown(call.args(), i).toByteArray()));
        }
        String text = line.toString();
        monitors.forEach(monitor -> monitor.push().status(text));
    }

    private static String origin(Client client) {
        if (client.is(ClientFlag.SCRIPT)) {
            return "lua";
        }
        String address = client.connection().remote().toString();
        return client.is(ClientFlag.UNIX_SOCKET) ? "unix:" + address.substring(0, address.lastIndexOf(':')) : address;
    }
}
