package io.aeredis.server.feature.observe;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.server.CommandTestBase;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.KeyFlag;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArgumentDocsTest extends CommandTestBase {
    private static int leastWords(List<ArgumentDoc> arguments) {
        return arguments.stream().mapToInt(ArgumentDocsTest::leastWords).sum();
    }

    private static int leastWords(ArgumentDoc argument) {
        int own = switch (argument.type) {
            case ArgumentDoc.LITERAL -> 0;
            case ArgumentDoc.BLOCK -> leastWords(argument.inner);
            case ArgumentDoc.CHOICE ->
                argument.inner.stream()
                        .mapToInt(ArgumentDocsTest::leastWords)
                        .min()
                        .orElseThrow();
            default -> 1;
        };
        return argument.optional ? 0 : own + (argument.token == null ? 0 : 1);
    }

    private static boolean hasKey(List<ArgumentDoc> arguments) {
        return arguments.stream().anyMatch(argument -> argument.type.equals(ArgumentDoc.KEY) || hasKey(argument.inner));
    }

    private static boolean fitsItsSyntax(Command command) {
        List<ArgumentDoc> arguments = ArgumentDocs.of(command);
        boolean takesKeys =
                command.keySpecs().stream().anyMatch(spec -> !spec.flags().contains(KeyFlag.NOT_KEY));
        return command.takes(command.typedName().split(" ", -1).length + leastWords(arguments))
                && takesKeys == hasKey(arguments);
    }

    @Test
    void everySyntaxParsesAndAgreesWithArityAndKeys() {
        List<Command> commands =
                server.inside(context -> context.dispatcher().commands().all());
        assertEquals(
                List.of(),
                commands.stream()
                        .filter(command -> command.subcommands().isEmpty() && !fitsItsSyntax(command))
                        .map(command -> command.name() + " " + command.syntax())
                        .toList());
    }

    @Test
    void everyContainerHasHelp() {
        for (Command command :
                server.inside(context -> context.dispatcher().commands().topLevel())) {
            // Outside cluster mode, CLUSTER refuses even its HELP.
            if (!command.subcommands().isEmpty() && !command.name().equals("cluster")) {
                assertTrue(
                        client.call(command.name() + " HELP").startsWith("[+" + command.typedName() + " <subcommand>"),
                        command.name());
            }
        }
    }

    @Test
    void malformedSyntaxIsRefused() {
        for (String syntax : List.of("a | b", "[a", "a]", "<a]", "[]", "[a | ]", "a ...", "[a ... b]")) {
            assertThrows(IllegalArgumentException.class, () -> Syntax.parse(syntax), syntax);
        }
    }

    @Test
    void docsHaveRedissStructure() {
        String docs = client.call("COMMAND DOCS zunionstore sort");
        for (String part : List.of(
                "[name, destination, type, key, display_text, destination, key_spec_index, :0]",
                "[name, key, type, key, display_text, key, key_spec_index, :1, flags, [+multiple]]",
                "[name, weight, type, double, display_text, weight, token, WEIGHTS, flags, [+optional, +multiple]]",
                "[name, aggregate, type, oneof, token, AGGREGATE, flags, [+optional], arguments, [[name, sum,",
                "token, GET, flags, [+optional, +multiple, +multiple_token]]",
                "key_spec_index, :2, token, STORE")) {
            assertTrue(docs.contains(part), part + " in " + docs);
        }
    }
}
