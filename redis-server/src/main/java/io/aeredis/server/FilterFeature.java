package io.aeredis.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Carries out the verdicts of an application's {@link CommandFilter}. */
final class FilterFeature implements Feature {
    private final CommandFilter filter;

    /** The requests that have been delayed are judged only once. */
    private final Map<Client, Boolean> isDue = new HashMap<>();

    private FeatureContext context;

    FilterFeature(CommandFilter filter) {
        this.filter = filter;
    }

    @Override
    public String name() {
        return "command-filter";
    }

    @Override
    public void install(FeatureContext offered) {
        context = offered;
        context.dispatcher().filters().add(call -> call.isInner() || admit(call));
        context.clients().addListener(new ClientListener() {
            @Override
            public void reset(Client client) {
                isDue.remove(client);
            }
        });
    }

    private boolean admit(Call call) {
        Client client = call.client();
        if (isDue.remove(client, true)) {
            return true;
        }
        if (!isDue.containsKey(client)) {
            CommandFilter.Verdict verdict = judge(call);
            if (verdict.error != null) {
                throw ReplyError.verbatim(Utf8.toWire(verdict.error), false);
            }
            if (verdict.delay.isZero()) {
                return true;
            }
            isDue.put(client, false);
            context.loop().after(verdict.delay.toMillis(), () -> {
                isDue.replace(client, true);
                context.dispatcher().parking().releaseAll();
            });
        }
        context.dispatcher().parking().park(call);
        return false;
    }

    private CommandFilter.Verdict judge(Call call) {
        List<String> words = call.args().copies(0, call.argCount()).stream()
                .map(word -> new String(word.array(), UTF_8))
                .collect(Collectors.toCollection(ArrayList::new));
        words.set(0, words.get(0).toUpperCase(Locale.ROOT));
        try {
            return Objects.requireNonNull(filter.judge(Collections.unmodifiableList(words)), "it gave no verdict");
        } catch (RuntimeException | AssertionError e) {
            context.log().warning("The command filter failed: " + e);
            return CommandFilter.Verdict.fail("ERR the command filter failed: " + e);
        }
    }
}
