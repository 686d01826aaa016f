package io.aeredis.cli.help;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.cli.io.Abort;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Reads {@code commands.tsv}, which {@code BuiltInCommandsTest} generates from the server's COMMAND DOCS. Each line is
 * a command, with tabs between its fields:
 *
 * <pre>
 * name  group  summary  argument ...
 * argument:  type:flag,flag:=token:name
 * </pre>
 *
 * An argument without a token has no "=". The parts of a block or a choice follow it, up to the field {@code end}.
 */
final class BuiltInCommands {
    private BuiltInCommands() {}

    static Map<String, CommandDoc> read() {
        Map<String, CommandDoc> commands = new HashMap<>();
        text().lines().filter(line -> !line.startsWith("#")).forEach(line -> {
            Iterator<String> fields = List.of(line.split("\t", -1)).iterator();
            String name = fields.next();
            String group = fields.next();
            String summary = fields.next();
            commands.put(name, new CommandDoc(summary, "", group, arguments(fields)));
        });
        return commands;
    }

    private static List<Argument> arguments(Iterator<String> fields) {
        List<Argument> arguments = new ArrayList<>();
        while (fields.hasNext()) {
            String field = fields.next();
            if (field.equals("end")) {
                break;
            }
            String[] parts = field.split(":", 4);
            String type = parts[0];
            List<String> flags = parts[1].isEmpty() ? List.of() : List.of(parts[1].split(",", -1));
            String token = parts[2].isEmpty() ? null : parts[2].substring(1);
            boolean nests = type.equals("block") || type.equals("oneof");
            arguments.add(new Argument(parts[3], type, token, flags, nests ? arguments(fields) : List.of()));
        }
        return arguments;
    }

    private static String text() {
        try (InputStream file = BuiltInCommands.class.getResourceAsStream("commands.tsv")) {
            return new String(file.readAllBytes(), ISO_8859_1);
        } catch (IOException e) {
            throw new Abort("Cannot read the built-in commands: " + Abort.reason(e));
        }
    }
}
