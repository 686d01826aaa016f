package io.aeredis.cli.help;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Session;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.io.Lines;
import io.aeredis.cli.options.Usage;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The commands that a server documents. Where it does not, or cannot be reached, the built-in ones stand in. */
public final class Catalog {
    private static final String INTRODUCTION = Usage.VERSION + "\n" + """
              help <command>    what a command does, and its arguments
              help @<group>     the commands of a group, such as @list
              <count> <command> run a command so many times
              connect <host> <port>, clear, quit
              :set hints, :set nohints   (these may also stand in ~/.redisclirc)
            Tab completes commands and help topics, and Ctrl-R searches the history.
            """;

    private final NavigableMap<String, CommandDoc> commands = new TreeMap<>();

    private boolean heardFromServer;

    private Catalog() {}

    public static Catalog of(Session session) {
        Catalog catalog = new Catalog();
        try {
            if (session.connectQuietly() && session.isIdle()) {
                catalog.addDocumented(session.call("COMMAND", "DOCS"));
                if (catalog.heardFromServer) {
                    return catalog;
                }
                // The names and arities are all that there is of a module's commands.
                catalog.addUndocumented(session.call("COMMAND"));
            }
        } catch (IOException e) {
            session.close();
        }
        BuiltInCommands.read().forEach(catalog::add);
        return catalog;
    }

    /** Tells whether the server has said which commands it has, so that there is no need to ask again. */
    public boolean heardFromServer() {
        return heardFromServer;
    }

    public String help(List<String> topic) {
        if (topic.isEmpty()) {
            return INTRODUCTION;
        }
        boolean ofGroup = topic.get(0).startsWith("@");
        String wanted = upper(String.join(" ", topic));
        StringBuilder text = new StringBuilder();
        commands.forEach((name, entry) -> {
            if (ofGroup ? wanted.equals(upper("@" + entry.group())) : (name + " ").startsWith(wanted + " ")) {
                text.append("\r\n  \033[1m" + name + "\033[0m \033[90m" + Argument.synopsis(entry.syntax())
                                + "\033[0m\r\n")
                        .append(field("summary", entry.summary()))
                        .append(field("since", entry.since()))
                        .append(field("group", ofGroup ? "" : entry.group()));
            }
        });
        return text + "\r\n";
    }

    /** Returns the whole lines that the start of a command, or of a help topic, may become. */
    public List<String> completions(String line) {
        int start = upper(line).startsWith("HELP ")
                ? line.length() - line.substring(4).stripLeading().length()
                : 0;
        Stream<String> groups = commands.values().stream()
                .filter(entry -> start > 0 && !entry.group().isEmpty())
                .map(entry -> "@" + entry.group());
        return Stream.concat(groups.distinct().sorted(), commands.keySet().stream())
                .filter(name -> upper(name).startsWith(upper(line.substring(start))))
                .map(name -> line.substring(0, start) + name)
                .toList();
    }

    /** Returns the arguments that may follow the finished words of a line. */
    public String hint(String line) {
        List<String> typed = Lines.words(line);
        if (typed == null || typed.isEmpty()) {
            return "";
        }
        List<String> words = line.endsWith(" ") ? typed : typed.subList(0, typed.size() - 1);
        for (int length = Math.min(words.size(), 2); length > 0; length--) {
            CommandDoc entry = commands.get(upper(String.join(" ", words.subList(0, length))));
            if (entry != null) {
                return Hint.after(words.subList(length, words.size()), entry.syntax());
            }
        }
        return "";
    }

    private void addDocumented(RespValue reply) {
        Replies.fields(reply).forEach((name, docs) -> {
            Map<String, RespValue> fields = Replies.fields(docs);
            add(
                    name,
                    new CommandDoc(
                            Replies.text(fields.get("summary")),
                            Replies.text(fields.get("since")),
                            Replies.text(fields.get("group")),
                            Argument.listOf(fields.get("arguments"))));
            heardFromServer = true;
            addDocumented(fields.get("subcommands"));
        });
    }

    /** Each row has the name, the arity, flags and the first key's position; the tenth item lists subcommands. */
    private void addUndocumented(RespValue reply) {
        for (RespValue command : Replies.items(reply)) {
            List<RespValue> row = Replies.items(command);
            if (row.size() < 4) {
                continue;
            }
            String name = Replies.text(row.get(0));
            long arity = Replies.number(row.get(1));
            List<Argument> syntax = new ArrayList<>();
            for (int at = name.contains("|") ? 2 : 1; at < Math.abs(arity); at++) {
                syntax.add(new Argument(
                        at == Replies.number(row.get(3)) ? "key" : "arg", "string", null, List.of(), List.of()));
            }
            if (arity < 0) {
                syntax.add(new Argument("arg ...", "string", null, List.of("optional"), List.of()));
            }
            add(name, new CommandDoc("", "", "", syntax));
            heardFromServer = true;
            addUndocumented(row.size() > 9 ? row.get(9) : RespValue.Nil.ARRAY);
        }
    }

    private void add(String name, CommandDoc entry) {
        commands.put(upper(name).replace('|', ' '), entry);
    }

    private static String field(String label, String value) {
        return value.isEmpty() ? "" : "  \033[33m" + label + ":\033[0m " + value + "\r\n";
    }

    private static String upper(String text) {
        return text.toUpperCase(Locale.ROOT);
    }
}
