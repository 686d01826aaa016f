package io.aeredis.server.feature.connection;

import io.aeredis.ae.net.Connection;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientSlot;
import io.aeredis.server.client.ClientType;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Blocking;
import io.aeredis.server.spi.Accounts;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Services;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The subcommands of CLIENT, but for those of tracking, pausing and eviction. */
final class ClientCommands {
    private static final String[] ALL_NODES_SUCCEED = {"request_policy:all_nodes", "response_policy:all_succeeded"};

    private final Clients clients;
    private final Blocking blocking;
    private final Services services;
    private final ClientSlot<String> libraryName;
    private final ClientSlot<String> libraryVersion;

    ClientCommands(FeatureContext context) {
        clients = context.clients();
        blocking = context.dispatcher().blocking();
        services = context.services();
        libraryName = clients.newSlot(String.class);
        libraryVersion = clients.newSlot(String.class);
        clients.addField("lib-name", client -> Objects.toString(libraryName.get(client), ""));
        clients.addField("lib-ver", client -> Objects.toString(libraryVersion.get(client), ""));
        context.info()
                .add(
                        "clients",
                        fields -> fields.put(
                                "connected_clients",
                                clients.all().stream()
                                        .filter(client -> ClientType.of(client) != ClientType.REPLICA)
                                        .count()));
    }

    void declare(CommandGroup commands) {
        commands.addContainer("client", "Inspects and controls connections.");
        subcommand(commands, "id", 2, "")
                .summary("Returns the number of the connection.")
                .runs(call -> call.reply().integer(call.client().id()));
        subcommand(commands, "getname", 2, "")
                .summary("Returns the name of the connection.")
                .runs(call -> call.reply()
                        .bulk(
                                call.client().name().isEmpty()
                                        ? null
                                        : Slice.of(call.client().name())));
        subcommand(commands, "setname", 3, "connection-name")
                .tips(ALL_NODES_SUCCEED)
                .summary("Names the connection.")
                .runs(call -> {
                    call.client().setName(checkedName(call.arg(2)));
                    call.reply().ok();
                });
        subcommand(commands, "setinfo", 4, "<LIB-NAME libname | LIB-VER libver>")
                .tips(ALL_NODES_SUCCEED)
                .summary("Notes which client library the connection uses.")
                .runs(this::setInfo);
        subcommand(commands, "info", 2, "")
                .tips("nondeterministic_output")
                .summary("Describes the connection.")
                .runs(call -> call.reply().verbatim("txt", describe(List.of(call.client()))));
        subcommand(commands, "list", -2, "[TYPE <NORMAL | MASTER | REPLICA | PUBSUB> | ID client-id [client-id ...]]")
                .admin()
                .tips("nondeterministic_output")
                .summary("Describes connections, one on a line.")
                .runs(this::list);
        subcommand(
                        commands,
                        "kill",
                        -3,
                        "<ip:port | <ID client-id | TYPE type | USER username | ADDR ip:port | LADDR ip:port"
                                + " | SKIPME <YES | NO> | MAXAGE maxage ...>>")
                .admin()
                .summary("Closes connections.")
                .runs(this::kill);
        subcommand(commands, "unblock", -3, "client-id [TIMEOUT | ERROR]")
                .admin()
                .summary("Ends the wait of a blocked connection.")
                .runs(this::unblock);
        subcommand(commands, "reply", 3, "<ON | OFF | SKIP>")
                .summary("Turns replies on or off, or drops the next one.")
                .runs(ClientCommands::setReplyMode);
        subcommand(commands, "no-touch", 3, "<ON | OFF>")
                .summary("Sets whether the connection's commands count as a use of their keys.")
                .runs(call -> {
                    call.client().set(ClientFlag.NO_TOUCH, call.options(2).nextChoice("on", "off"));
                    call.reply().ok();
                });
    }

    private static CommandBuilder subcommand(CommandGroup commands, String name, int arity, String syntax) {
        return commands.add("client|" + name, arity, syntax).noScript().dataless();
    }

    static String checkedName(Slice name) {
        return checkedWord(name, "Client names");
    }

    /** Anything else could forge a field or a line of CLIENT LIST. */
    private static String checkedWord(Slice word, String what) {
        String text = word.toString();
        if (!text.chars().allMatch(c -> c > ' ' && c <= '~')) {
            throw ReplyError.of(what + " cannot contain spaces, newlines or special characters.");
        }
        return text;
    }

    private void setInfo(Call call) {
        String attribute = Arguments.printable(call.arg(2));
        if (!call.arg(2).is("lib-name") && !call.arg(2).is("lib-ver")) {
            throw ReplyError.of("Unrecognized option '" + attribute + "'");
        }
        ClientSlot<String> slot = call.arg(2).is("lib-name") ? libraryName : libraryVersion;
        slot.set(call.client(), checkedWord(call.arg(3), attribute));
        call.reply().ok();
    }

    private void list(Call call) {
        Options options = call.options(2);
        List<Client> listed = new ArrayList<>();
        if (options.accept("ID", 1)) {
            while (options.hasNext()) {
                clients.find(call.args().integer(options.nextIndex(), "Invalid client ID"))
                        .ifPresent(listed::add);
            }
        } else if (options.remaining() == 2 && options.accept("TYPE")) {
            clients.all().stream().filter(ClientFilter.ofType(options.next())).forEach(listed::add);
        } else {
            options.expectEnd();
            listed.addAll(clients.all());
        }
        call.reply().verbatim("txt", describe(listed));
    }

    private String describe(List<Client> listed) {
        return listed.stream().map(client -> clients.describe(client) + "\n").collect(Collectors.joining());
    }

    private void kill(Call call) {
        boolean byAddressAlone = call.argCount() == 3;
        Predicate<Client> filter = byAddressAlone
                ? ClientFilter.ofAddress(call.arg(2), Connection::remote)
                : ClientFilter.read(call, services.get(Accounts.class));
        List<Client> victims = clients.all().stream().filter(filter).toList();
        if (byAddressAlone && victims.isEmpty()) {
            throw ReplyError.of("No such client");
        }
        for (Client victim : victims) {
            if (victim.equals(call.client())) {
                clients.closeAfterReply(victim);
            } else {
                clients.close(victim);
            }
        }
        if (byAddressAlone) {
            call.reply().ok();
        } else {
            call.reply().integer(victims.size());
        }
    }

    private void unblock(Call call) {
        if (call.argCount() > 4) {
            throw ReplyError.subcommandSyntax(call);
        }
        boolean withError = call.argCount() == 4 && !call.arg(3).is("TIMEOUT");
        if (withError && !call.arg(3).is("ERROR")) {
            throw ReplyError.of("CLIENT UNBLOCK reason should be TIMEOUT or ERROR");
        }
        ReplyError error = withError ? ReplyError.coded("UNBLOCKED", "client unblocked via CLIENT UNBLOCK") : null;
        Optional<Client> blocked = clients.find(call.args().integer(2));
        call.reply().flag(blocked.isPresent() && blocking.unblock(blocked.get(), error));
    }

    private static void setReplyMode(Call call) {
        Client client = call.client();
        Options options = call.options(2);
        if (options.accept("SKIP")) {
            client.set(ClientFlag.REPLY_SKIP_NEXT, !client.is(ClientFlag.REPLY_OFF));
        } else {
            client.set(ClientFlag.REPLY_OFF, options.nextChoice("OFF", "ON"));
            client.set(ClientFlag.REPLY_SKIP, false);
        }
        call.reply().ok();
    }
}
