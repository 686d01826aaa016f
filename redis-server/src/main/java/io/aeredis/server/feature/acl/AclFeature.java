package io.aeredis.server.feature.acl;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandFlag;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Secrets;
import io.aeredis.server.spi.Accounts;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Permissions;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;

/** AUTH, the ACL commands, and the checks that follow from them. */
public final class AclFeature implements Feature {
    private static final String[] ALL_NODES_SUCCEED = {"request_policy:all_nodes", "response_policy:all_succeeded"};
    private static final int DEFAULT_PASSWORD_BITS = 256;
    private static final int MAX_PASSWORD_BITS = 4096;
    private static final int MAX_QUOTED_LENGTH = 128;

    private final SecureRandom random = new SecureRandom();
    private CommandTable table;
    private CommandGroup commands;

    @Override
    public String name() {
        return "acl";
    }

    @Override
    public void install(FeatureContext context) {
        table = context.dispatcher().commands();
        Users users = new Users(context);
        DenialLog log = new DenialLog(context);
        Authentication authentication = new Authentication(context, users, log);
        Enforcement enforcement = new Enforcement(context.dispatcher(), users, log);
        UserStore store = new UserStore(context, users, authentication);
        context.services().provide(Accounts.class, authentication);
        context.services().provide(Permissions.class, enforcement);

        context.commands("connection", AclCategory.CONNECTION)
                .add("auth", -2, "[username] password")
                .noScript()
                .dataless()
                .fast()
                .flags(CommandFlag.NO_AUTH, CommandFlag.ALLOW_BUSY)
                .secrets(Secrets.from(1))
                .summary("Logs the connection in.")
                .runs(authentication::auth);
        commands = context.commands("server");
        commands.addContainer("acl", "Manages users and their permissions.");
        declareUserCommands(new UserCommands(users, enforcement, table));
        subcommand("whoami", 2, "")
                .summary("Returns the user of the connection.")
                .runs(call -> call.reply().bulk(users.of(call.client()).name));
        subcommand("cat", -2, "[category]")
                .summary("Returns the categories, or the commands of one.")
                .runs(this::categories);
        subcommand("genpass", -2, "[bits]")
                .summary("Returns a random password in hexadecimal, of 256 bits unless told otherwise.")
                .runs(this::generatePassword);
        subcommand("log", -2, "[count | RESET]")
                .admin()
                .summary("Returns or forgets the latest refusals.")
                .runs(log::show);
        subcommand("load", 2, "")
                .admin()
                .summary("Replaces all users by those of the ACL file, unless it has a fault.")
                .runs(store::load);
        subcommand("save", 2, "")
                .admin()
                .tips(ALL_NODES_SUCCEED)
                .summary("Writes all users to the ACL file.")
                .runs(store::save);
    }

    private void declareUserCommands(UserCommands users) {
        subcommand("setuser", -3, "username [rule [rule ...]]")
                .admin()
                .tips(ALL_NODES_SUCCEED)
                .secrets(Secrets.from(2))
                .summary("Creates or changes a user, with all of the rules or none.")
                .runs(users::set);
        subcommand("deluser", -3, "username [username ...]")
                .admin()
                .tips(ALL_NODES_SUCCEED)
                .secrets(Secrets.from(2))
                .summary("Deletes users and closes their connections.")
                .runs(users::delete);
        subcommand("getuser", 3, "username")
                .admin()
                .secrets(Secrets.from(2))
                .summary("Describes a user.")
                .runs(users::get);
        subcommand("list", 2, "")
                .admin()
                .summary("Returns the rules of each user, as the ACL file has them.")
                .runs(call -> users.list(call, User::describe));
        subcommand("users", 2, "")
                .admin()
                .summary("Returns the names of the users.")
                .runs(call -> users.list(call, user -> user.name));
        subcommand("dryrun", -4, "username command [arg [arg ...]]")
                .admin()
                .secrets(Secrets.from(4))
                .summary("Tells whether a user may send a request, without running it.")
                .runs(users::dryRun);
    }

    private CommandBuilder subcommand(String name, int arity, String syntax) {
        return commands.add("acl|" + name, arity, syntax).noScript().dataless();
    }

    private void categories(Call call) {
        if (call.argCount() > 3) {
            throw ReplyError.subcommandSyntax(call);
        }
        Stream<String> names = Arrays.stream(AclCategory.values()).map(AclCategory::label);
        if (call.argCount() == 3) {
            String name = Arguments.printable(call.arg(2));
            AclCategory category = CommandRules.category(name)
                    .orElseThrow(() -> ReplyError.of("Unknown category '"
                            + name.substring(0, Math.min(name.length(), MAX_QUOTED_LENGTH)) + "'"));
            names = table.all().stream()
                    .filter(command -> command.categories().contains(category))
                    .map(command -> CommandRules.nameOf(command, table))
                    .distinct();
        }
        call.reply().bulks(names.map(Slice::of).toList());
    }

    private void generatePassword(Call call) {
        if (call.argCount() > 3) {
            throw ReplyError.subcommandSyntax(call);
        }
        long bits = call.argCount() == 3 ? call.args().integer(2) : DEFAULT_PASSWORD_BITS;
        if (bits <= 0 || bits > MAX_PASSWORD_BITS) {
            throw ReplyError.of("ACL GENPASS argument must be the number of bits for the output password, a positive "
                    + "number up to " + MAX_PASSWORD_BITS);
        }
        int digits = (int) (bits + 3) / 4;
        byte[] bytes = new byte[(digits + 1) / 2];
        random.nextBytes(bytes);
        call.reply().bulk(HexFormat.of().formatHex(bytes).substring(0, digits));
    }
}
