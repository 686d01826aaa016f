package io.aeredis.server.feature.connection;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.Clients;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Secrets;
import io.aeredis.server.info.Version;
import io.aeredis.server.spi.Accounts;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Modules;
import io.aeredis.server.spi.Replication;
import io.aeredis.server.spi.Services;
import java.util.List;

/** The commands about a connection. */
public final class ConnectionFeature implements Feature {
    private Clients clients;
    private Services services;
    private boolean sentinel;
    private String mode;

    @Override
    public String name() {
        return "connection";
    }

    @Override
    public void install(FeatureContext context) {
        clients = context.clients();
        services = context.services();
        sentinel = context.config().isSentinel();
        mode = context.mode();
        CommandGroup commands = context.commands("connection", AclCategory.CONNECTION);
        commands.add("ping", -1, "[message]")
                .fast()
                .flags(CommandFlag.WHILE_SUBSCRIBED)
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .summary("Answers PONG, or with the message.")
                .runs(ConnectionFeature::ping);
        commands.add("echo", 2, "message")
                .dataless()
                .fast()
                .summary("Answers with the message.")
                .runs(call -> call.reply().bulk(call.arg(1)));
        handshake(commands, "hello", -1, "[protover [AUTH username password] [SETNAME clientname]]")
                .secrets(Secrets.after("AUTH", 2, 1))
                .summary("Chooses the protocol version and describes the server.")
                .runs(this::hello);

        handshake(commands, "reset", 1, "")
                .flags(CommandFlag.NOT_QUEUED, CommandFlag.WHILE_SUBSCRIBED)
                .summary("Returns the connection to the state of a new one.")
                .runs(this::reset);
        handshake(commands, "quit", -1, "")
                .flags(CommandFlag.NOT_QUEUED, CommandFlag.WHILE_SUBSCRIBED)
                .summary("Closes the connection.")
                .runs(call -> {
                    call.reply().ok();
                    clients.closeAfterReply(call.client());
                });
        new ClientCommands(context).declare(commands);
    }

    private static CommandBuilder handshake(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add(name, arity, syntax)
                .noScript()
                .dataless()
                .fast()
                .flags(CommandFlag.NO_AUTH, CommandFlag.ALLOW_BUSY);
    }

    private static void ping(Call call) {
        if (call.argCount() > 2) {
            throw ReplyError.wrongArity(call.command());
        }
        Reply reply = call.reply();
        if (call.client().is(ClientFlag.SUBSCRIBED) && !reply.isResp3()) {
            reply.bulks(List.of(Slice.of("pong"), call.argCount() == 2 ? call.arg(1) : new Slice()));
        } else if (call.argCount() == 2) {
            reply.bulk(call.arg(1));
        } else {
            reply.status("PONG");
        }
    }

    private void hello(Call call) {
        Client client = call.client();
        long protocol = call.reply().isResp3() ? 3 : 2;
        if (call.argCount() > 1) {
            protocol = call.args().integer(1, "Protocol version is not an integer or out of range");
        }
        if (protocol != 2 && protocol != 3) {
            throw ReplyError.coded("NOPROTO", "unsupported protocol version");
        }
        String name = client.name();
        int userIndex = 0;
        for (Options options = call.options(2); options.hasNext(); ) {
            if (options.accept("AUTH", 2)) {
                userIndex = options.nextIndex();
                options.nextIndex();
            } else if (options.accept("SETNAME", 1)) {
                name = ClientCommands.checkedName(options.next());
            } else {
                throw ReplyError.of("Syntax error in HELLO option '" + Arguments.printable(options.next()) + "'");
            }
        }

        if (userIndex > 0) {
            services.get(Accounts.class).logIn(call, call.arg(userIndex), call.arg(userIndex + 1));
        }
        if (clients.needsLogin(client)) {
            throw ReplyError.coded(
                    "NOAUTH",
                    "HELLO must be called with the client already authenticated, otherwise the HELLO "
                            + "<proto> AUTH <user> <pass> option can be used to authenticate the client and "
                            + "select the RESP protocol version at the same time");
        }
        client.setName(name);
        call.reply().setResp3(protocol == 3);
        describeServer(call, protocol);
    }

    private void describeServer(Call call, long protocol) {
        Reply reply = call.reply();
        reply.map(sentinel ? 6 : 7);
        reply.field("server").bulk("redis");
        reply.field("version").bulk(Version.REDIS);
        reply.field("proto").integer(protocol);
        reply.field("id").integer(call.client().id());
        reply.field("mode").bulk(mode);
        if (!sentinel) {
            reply.field("role").bulk(services.get(Replication.class).isReplica() ? "replica" : "master");
        }
        services.get(Modules.class).describe(reply.field("modules"));
    }

    private void reset(Call call) {
        Client client = call.client();
        clients.reset(client);
        client.select(call.keyspace().database(0));
        client.setName("");
        client.set(ClientFlag.REPLY_OFF, false);
        client.set(ClientFlag.REPLY_SKIP_NEXT, false);
        client.set(ClientFlag.NO_TOUCH, false);
        call.reply().setResp3(false);
        call.reply().status("RESET");
    }
}
