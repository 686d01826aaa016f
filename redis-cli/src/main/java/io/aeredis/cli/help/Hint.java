package io.aeredis.cli.help;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Fits the words typed so far to a command's syntax, to tell what may still follow. */
final class Hint {
    private final List<String> words;

    /** The words before {@code end} fit; if they are all the words, {@code rest} is what may follow. */
    private record Fit(int end, String rest) {
        Fit then(String more) {
            return new Fit(end, Argument.spaced(rest, more));
        }
    }

    private Hint(List<String> words) {
        this.words = words;
    }

    /** The hint is empty if the words do not fit. */
    static String after(List<String> words, List<Argument> syntax) {
        return new Hint(words)
                .sequence(syntax, 0)
                .filter(fit -> fit.end == words.size())
                .map(Fit::rest)
                .orElse("");
    }

    private Optional<Fit> sequence(List<Argument> arguments, int from) {
        Fit fit = new Fit(from, "");
        int next = 0;
        while (next < arguments.size() && fit.end < words.size()) {
            List<Argument> options = arguments.stream()
                    .skip(next)
                    .takeWhile(Argument::isOptional)
                    .toList();
            Optional<Fit> step = options.isEmpty()
                    ? repeated(arguments.get(next), fit.end)
                    : Optional.of(inAnyOrder(options, fit.end));
            if (step.isEmpty()) {
                return step;
            }
            fit = step.get();
            next += Math.max(options.size(), 1);
        }
        return Optional.of(fit.then(Argument.synopsis(arguments.subList(next, arguments.size()))));
    }

    private Fit inAnyOrder(List<Argument> options, int from) {
        List<Argument> unused = new ArrayList<>(options);
        Fit fit = new Fit(from, "");
        int candidate = 0;
        while (candidate < unused.size() && fit.end < words.size()) {
            Optional<Fit> step = repeated(unused.get(candidate++), fit.end);
            if (step.isPresent()) {
                fit = step.get();
                unused.remove(candidate - 1);
                candidate = 0;
            }
        }
        return fit.then(Argument.synopsis(unused));
    }

    private Optional<Fit> repeated(Argument argument, int from) {
        Optional<Fit> fit = once(argument, from);
        if (!argument.repeats()) {
            return fit;
        }
        Optional<Fit> again = fit;
        while (again.isPresent()) {
            fit = again;
            int end = fit.get().end;
            again = end == words.size()
                    ? Optional.empty()
                    : argument.repeatsToken() ? once(argument, end) : body(argument, end);
        }
        // Redis's client still closes the bracket of an optional repetition that has been started.
        return fit.map(last -> last.then(argument.repetition() + (argument.isOptional() ? "]" : "")));
    }

    private Optional<Fit> once(Argument argument, int at) {
        if (argument.token() == null) {
            return body(argument, at);
        } else if (!argument.token().equalsIgnoreCase(words.get(at))) {
            return Optional.empty();
        }
        return at + 1 == words.size() || argument.body().isEmpty()
                ? Optional.of(new Fit(at + 1, argument.body()))
                : body(argument, at + 1);
    }

    private Optional<Fit> body(Argument argument, int at) {
        Optional<Fit> oneWord = Optional.of(new Fit(at + 1, ""));
        return switch (argument.type()) {
            case "block" -> sequence(argument.parts(), at).filter(fit -> fit.end > at);
            case "oneof" ->
                argument.parts().stream()
                        .flatMap(part -> repeated(part, at).stream())
                        .findFirst();
            case "integer", "unix-time" -> oneWord.filter(fit -> words.get(at).matches("[-+]?\\d.*"));
            case "double" -> oneWord.filter(fit -> words.get(at).matches("(?i)[-+]?(\\.?\\d|inf).*"));
            default -> oneWord;
        };
    }
}
