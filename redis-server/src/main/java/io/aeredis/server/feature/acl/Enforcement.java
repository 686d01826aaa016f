package io.aeredis.server.feature.acl;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.dispatch.Admission;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.spi.Permissions;
import java.util.Optional;

/** Holds requests against the rules of their user. The check is off while every user may do everything. */
final class Enforcement implements Permissions {
    private final RequestKeys keys = new RequestKeys();
    private final Users users;
    private final DenialLog log;
    private final CommandTable table;

    Enforcement(Dispatcher dispatcher, Users users, DenialLog log) {
        this.users = users;
        this.log = log;
        this.table = dispatcher.commands();
        Admission.Switch check = dispatcher.addAdmission(Admission.Stage.PERMISSION, this::admit);
        users.watch(() -> check.set(users.isAnyRestricted()));
    }

    @Override
    public boolean allows(Client client, Command command, Arguments request) {
        return isExempt(client) || check(users.of(client), command, request) == null;
    }

    @Override
    public boolean allowsWithAnyKeyRead(Client client, Command command, Arguments request) {
        if (isExempt(client)) {
            return true;
        }
        keys.find(command, request);
        return users.of(client).profile.selectors().stream()
                .anyMatch(selector -> selector.allowsReadingAnyKey() && selector.check(command, request, keys) == null);
    }

    /** Returns what would be wrong with a request, in full. */
    Optional<String> explain(User user, Command command, Arguments request) {
        return Optional.ofNullable(check(user, command, request))
                .map(denial -> denial.inFull(user.name, objectOf(denial, command, request)));
    }

    private boolean isExempt(Client client) {
        return client.is(ClientFlag.OBEYED)
                || client.caller().is(ClientFlag.OBEYED)
                || users.of(client).profile.allowsEverything();
    }

    private Denial check(User user, Command command, Arguments request) {
        keys.find(command, request);
        return user.profile.check(command, request, keys);
    }

    private String objectOf(Denial denial, Command command, Arguments request) {
        return denial.reason() == Denial.Reason.COMMAND
                ? CommandRules.nameOf(command, table)
                : request.get(denial.index()).toString();
    }

    private boolean admit(Call call) {
        Client client = call.client();
        Denial denial = isExempt(client) ? null : check(users.of(client), call.command(), call.args());
        if (denial == null) {
            return true;
        }
        String user = users.of(client).name;
        String object = objectOf(denial, call.command(), call.args());
        log.add(call, denial.reason(), object, user);
        if (client.is(ClientFlag.SCRIPT)) {
            throw ReplyError.of("ACL failure in script: " + denial.inBrief(user, object));
        }
        throw ReplyError.coded(
                "NOPERM",
                call.isInner()
                        ? "ACLs rules changed between the moment the transaction was accumulated and the EXEC call. "
                                + "This command is no longer allowed for the following reason: no permission to "
                                + denial.reason().deed
                        : denial.inBrief(user, object));
    }
}
