package io.aeredis.server.feature.transaction;

import static io.aeredis.server.command.KeyFlag.RO;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.ClientSlot;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Queues a client's commands after MULTI, and runs them as one unit on EXEC. */
public final class TransactionFeature implements Feature {
    private record Queued(Command command, Arguments request) {}

    private static final class Transaction {
        final List<Queued> queue = new ArrayList<>();
        /** The flags that any queued command has. */
        final Set<CommandFlag> ofAny = EnumSet.noneOf(CommandFlag.class);
        /** Those of the permissive flags that every queued command has. */
        final Set<CommandFlag> ofAll = EnumSet.copyOf(PERMISSIVE);

        boolean doomed;

        void noteFlags(Call call) {
            for (CommandFlag flag : RESTRICTIVE) {
                if (call.is(flag)) {
                    ofAny.add(flag);
                }
            }
            ofAll.removeIf(flag -> !call.is(flag));
        }
    }

    private static final Set<CommandFlag> RESTRICTIVE = Set.of(
            CommandFlag.WRITE,
            CommandFlag.READONLY,
            CommandFlag.DENY_OOM,
            CommandFlag.MAY_REPLICATE,
            CommandFlag.NO_ASYNC_LOADING);
    private static final Set<CommandFlag> PERMISSIVE = Set.of(CommandFlag.LOADING, CommandFlag.STALE);

    private Dispatcher dispatcher;
    private Watches watches;
    private ClientSlot<Transaction> open;
    private List<Admission.Switch> checks;
    private int openCount;

    @Override
    public String name() {
        return "transaction";
    }

    @Override
    public void install(FeatureContext context) {
        dispatcher = context.dispatcher();
        watches = new Watches(context.keyspace());
        context.keyspace().addListener(watches);
        Clients clients = context.clients();
        open = clients.newSlot(Transaction.class);
        clients.addCount(
                "multi",
                client -> open.get(client) == null ? -1 : open.get(client).queue.size());
        clients.addCount("multi-mem", Client::queuedBytes);
        clients.addListener(new ClientListener() {
            @Override
            public void reset(Client client) {
                end(client);
            }
        });
        Admission.Switch allowed = dispatcher.addAdmission(Admission.Stage.ALLOWED_IN_TRANSACTION, call -> {
            if (call.client().is(ClientFlag.IN_TRANSACTION) && call.command().is(CommandFlag.NO_MULTI)) {
                throw ReplyError.of("Command not allowed inside a transaction");
            }
            return true;
        });
        checks = List.of(allowed, dispatcher.addAdmission(Admission.Stage.QUEUEING, this::runsAtOnce));
        countOpen(0);
        dispatcher.addRejectionListener(this::doom);
        declare(context.commands("transactions", AclCategory.TRANSACTION));
    }

    private void declare(CommandGroup commands) {
        control(commands, "multi", 1, "")
                .flags(CommandFlag.NOT_QUEUED)
                .summary("Starts a transaction.")
                .runs(this::multi);
        commands.add("exec", 1, "")
                .noScript()
                .dataless()
                .flags(CommandFlag.SKIP_SLOWLOG, CommandFlag.NOT_QUEUED)
                .flagsDecidedBy(this::execHas)
                .summary("Runs the queued commands, with nothing in between.")
                .runs(this::exec);
        control(commands, "discard", 1, "")
                .flags(CommandFlag.NOT_QUEUED)
                .summary("Drops the queued commands.")
                .runs(call -> {
                    require(call, "DISCARD");
                    end(call.client());
                    call.reply().ok();
                });
        control(commands, "watch", -2, "key [key ...]")
                .flags(CommandFlag.NOT_QUEUED)
                .keys(1, -1, 1, RO)
                .summary("Makes the next EXEC fail if one of the keys changes first.")
                .runs(this::watch);
        control(commands, "unwatch", 1, "").summary("Forgets the watched keys.").runs(call -> {
            watches.clear(call.client());
            call.reply().ok();
        });
    }

    private static CommandBuilder control(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add(name, arity, syntax).noScript().dataless().fast().flags(CommandFlag.ALLOW_BUSY);
    }

    private boolean runsAtOnce(Call call) {
        Client client = call.client();
        if (!client.is(ClientFlag.IN_TRANSACTION) || call.command().is(CommandFlag.NOT_QUEUED)) {
            return true;
        }
        Transaction transaction = open.get(client);
        if (!transaction.doomed && !client.is(ClientFlag.WATCH_BROKEN)) {
            transaction.queue.add(new Queued(call.command(), call.args().copy()));
            transaction.noteFlags(call);
            client.setQueuedBytes(
                    client.queuedBytes() + call.args().totalLength() + (long) Long.BYTES * call.argCount());
        }
        call.reply().status("QUEUED");
        return false;
    }

    private boolean execHas(Call call, CommandFlag flag) {
        Transaction transaction = open.get(call.client());
        if (transaction == null) {
            return call.command().is(flag);
        }
        return PERMISSIVE.contains(flag)
                ? transaction.ofAll.contains(flag)
                : transaction.ofAny.contains(flag) || call.command().is(flag);
    }

    private ReplyError doom(Client client, Command command, ReplyError error) {
        if (command != null && command.name().equals("exec")) {
            end(client);
            String cause = error.code().equals("ERR") ? error.detail() : error.getMessage();
            return error.isRedirection()
                    ? error
                    : ReplyError.coded("EXECABORT", "Transaction discarded because of: " + cause);
        }
        if (client.is(ClientFlag.IN_TRANSACTION)) {
            open.get(client).doomed = true;
        }
        return error;
    }

    private void multi(Call call) {
        if (call.client().is(ClientFlag.IN_TRANSACTION)) {
            throw ReplyError.of("MULTI calls can not be nested");
        }
        open.set(call.client(), new Transaction());
        countOpen(1);
        call.client().set(ClientFlag.IN_TRANSACTION, true);
        call.reply().ok();
    }

    private void exec(Call call) {
        Client client = call.client();
        Transaction transaction = require(call, "EXEC");
        boolean watchBroken = watches.isBroken(client);
        end(client);
        if (transaction.doomed) {
            throw ReplyError.coded("EXECABORT", "Transaction discarded because of previous errors.");
        }
        if (watchBroken) {
            call.reply().nilArray();
            return;
        }
        call.reply().array(transaction.queue.size());
        for (Queued queued : transaction.queue) {
            try {
                dispatcher.checkInner(Admission.Stage.PERMISSION, client, queued.command(), queued.request());
            } catch (ReplyError refusal) {
                dispatcher.sendError(client, refusal);
                continue;
            }
            dispatcher.callInner(client, queued.command(), queued.request());
        }
    }

    private void watch(Call call) {
        if (call.client().is(ClientFlag.IN_TRANSACTION)) {
            throw ReplyError.of("WATCH inside MULTI is not allowed");
        }
        for (int i = 1; i < call.argCount(); i++) {
            watches.add(call.client(), call.arg(i));
        }
        call.reply().ok();
    }

    private Transaction require(Call call, String commandName) {
        if (!call.client().is(ClientFlag.IN_TRANSACTION)) {
            throw ReplyError.of(commandName + " without MULTI");
        }
        return open.get(call.client());
    }

    private void countOpen(int change) {
        openCount += change;
        for (Admission.Switch check : checks) {
            check.set(openCount > 0);
        }
    }

    private void end(Client client) {
        if (open.get(client) != null) {
            countOpen(-1);
        }
        open.set(client, null);
        client.set(ClientFlag.IN_TRANSACTION, false);

        client.setQueuedBytes(0);
        watches.clear(client);
    }
}
