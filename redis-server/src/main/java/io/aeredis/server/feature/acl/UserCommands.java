package io.aeredis.server.feature.acl;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.ReplyError;
import java.util.List;
import java.util.function.Function;

/** The subcommands of ACL that show and change users. */
final class UserCommands {
    private final Users users;
    private final Enforcement enforcement;
    private final CommandTable table;

    UserCommands(Users users, Enforcement enforcement, CommandTable table) {
        this.users = users;
        this.enforcement = enforcement;
        this.table = table;
    }

    void set(Call call) {
        String name = call.arg(2).toString();
        if (Words.hasBlanks(name)) {
            throw ReplyError.of("Usernames can't contain spaces or null characters");
        }
        Profile profile =
                users.find(name).map(user -> new Profile(user.profile)).orElseGet(users::newProfile);
        List<String> rules;
        try {
            rules = Words.joinSelectors(
                    call.args().texts(3),
                    start -> "Unmatched parenthesis in acl selector starting at '" + start + "'.");
        } catch (RuleException e) {
            throw ReplyError.of(e.getMessage());
        }
        for (String rule : rules) {
            try {
                profile.apply(rule);
            } catch (RuleException e) {
                throw ReplyError.of("Error in ACL SETUSER modifier '" + Arguments.printable(Slice.of(rule)) + "': "
                        + e.getMessage());
            }
        }
        users.put(name, profile);
        call.reply().ok();
    }

    void delete(Call call) {
        List<String> names = call.args().texts(2);
        if (names.contains(Users.DEFAULT)) {
            throw ReplyError.of("The 'default' user cannot be removed");
        }
        int deleted = 0;
        for (String name : names) {
            deleted += users.remove(name) ? 1 : 0;
        }
        call.reply().integer(deleted);
    }

    void get(Call call) {
        users.find(call.arg(2).toString())
                .ifPresentOrElse(user -> describe(call.reply(), user.profile), call.reply()::nil);
    }

    void list(Call call, Function<User, String> text) {
        call.reply().bulks(users.all().stream().map(text).map(Slice::of).toList());
    }

    void dryRun(Call call) {
        User user = users.find(call.arg(2).toString())
                .orElseThrow(() -> ReplyError.of("User '" + Arguments.printable(call.arg(2)) + "' not found"));
        Arguments request = Arguments.of(call.args().copies(3, call.argCount()));
        Command command = table.find(request);
        if (command == null) {
            throw ReplyError.of("Command '" + Arguments.printable(call.arg(3)) + "' not found");
        }
        if (!command.takes(request.count())) {
            throw ReplyError.wrongArity(command);
        }
        enforcement.explain(user, command, request).ifPresentOrElse(call.reply()::bulk, call.reply()::ok);
    }

    private static void describe(Reply reply, Profile profile) {
        reply.map(6);
        reply.field("flags").set(profile.flags().size());
        profile.flags().forEach(reply::bulk);
        reply.field("passwords")
                .bulks(profile.passwords().hashes().stream().map(Slice::of).toList());
        List<Selector> selectors = profile.selectors();
        describe(reply, selectors.get(0));
        reply.field("selectors").array(selectors.size() - 1L);
        for (Selector selector : selectors.subList(1, selectors.size())) {
            reply.map(3);
            describe(reply, selector);
        }
    }

    private static void describe(Reply reply, Selector selector) {
        reply.field("commands").bulk(selector.describeCommands());
        reply.field("keys").bulk(selector.describeKeys());
        reply.field("channels").bulk(selector.describeChannels());
    }
}
