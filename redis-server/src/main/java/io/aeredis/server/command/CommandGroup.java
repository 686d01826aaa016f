package io.aeredis.server.command;

import io.aeredis.server.client.Reply;

/** Declares commands that share a group in the reference, and ACL categories. */
public final class CommandGroup {
    private final CommandTable table;
    private final String name;
    private final AclCategory[] categories;

    CommandGroup(CommandTable table, String name, AclCategory... categories) {
        this.table = table;
        this.name = name;
        this.categories = categories.clone();
    }

    /** Starts a declaration. See {@link Command#arity} and {@link Command#syntax}. */
    public CommandBuilder add(String command, int arity, String syntax) {
        return new CommandBuilder(table, name, command, arity, syntax).categories(categories);
    }

    /** Starts the declaration of a subcommand of DEBUG. */
    public CommandBuilder addDebug(String subcommand, int arity, String syntax) {
        return new CommandBuilder(table, "server", "debug|" + subcommand, arity, syntax)
                .admin()
                .noScript()
                .dataless();
    }

    /** Declares a command that only holds subcommands, which any feature may add, and its HELP. */
    public void addContainer(String command, String summary) {
        new CommandBuilder(table, name, command, -2, "subcommand")
                .summary(summary)
                .runs(call -> {
                    throw ReplyError.wrongArity(call.command());
                });
        addHelp(command);
    }

    /** Declares the HELP subcommand, which lists the others. */
    public void addHelp(String command) {
        add(command + "|help", 2, "")
                .dataless()
                .summary("Lists the subcommands.")
                .runs(call -> {
                    Command container = table.find(command).orElseThrow();
                    Reply reply = call.reply();
                    reply.array(1 + 2L * container.subcommands().size());
                    reply.status(container.typedName() + " <subcommand> [<arg> [value] [opt] ...]. Subcommands are:");
                    for (Command subcommand : container.subcommands()) {
                        reply.status((subcommand.typedName().substring(command.length()) + " " + subcommand.syntax())
                                .strip());
                        reply.status("    " + subcommand.summary());
                    }
                });
    }
}
