package io.aeredis.cli.help;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.format.Replies;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A part of a command's syntax, as COMMAND DOCS gives it. The token is null where there is none. */
record Argument(String name, String type, String token, List<String> flags, List<Argument> parts) {
    static List<Argument> listOf(RespValue reply) {
        return Replies.items(reply).stream()
                .map(Replies::fields)
                .map(fields -> new Argument(
                        Replies.text(fields.getOrDefault("display_text", fields.get("name"))),
                        Replies.text(fields.get("type")),
                        fields.containsKey("token") ? Replies.text(fields.get("token")) : null,
                        Replies.texts(fields.get("flags")),
                        listOf(fields.get("arguments"))))
                .toList();
    }

    static String synopsis(List<Argument> arguments) {
        return arguments.stream().map(Argument::synopsis).collect(Collectors.joining(" "));
    }

    /** Joins the texts that are not empty with spaces. */
    static String spaced(String... texts) {
        return Stream.of(texts).filter(text -> !text.isEmpty()).collect(Collectors.joining(" "));
    }

    String synopsis() {
        String text = spaced(shownToken(), body(), repetition());
        return isOptional() ? "[" + text + "]" : text;
    }

    /** What follows the token. */
    String body() {
        return switch (type) {
            case "pure-token" -> "";
            case "block" -> synopsis(parts);
            case "oneof" -> parts.stream().map(Argument::synopsis).collect(Collectors.joining("|"));
            default -> name;
        };
    }

    String repetition() {
        return repeats() ? "[" + spaced(repeatsToken() ? shownToken() : "", body()) + " ...]" : "";
    }

    boolean isOptional() {
        return flags.contains("optional");
    }

    boolean repeats() {
        return flags.contains("multiple");
    }

    boolean repeatsToken() {
        return flags.contains("multiple_token");
    }

    private String shownToken() {
        return token == null ? "" : token.isEmpty() ? "\"\"" : token;
    }
}
