package io.aeredis.server.feature.dump;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.spi.FunctionLibraries;
import io.aeredis.server.spi.Payloads;
import io.aeredis.server.spi.Services;
import java.io.IOException;
import java.util.function.Supplier;

/** FUNCTION DUMP and FUNCTION RESTORE. */
final class FunctionPayloads {
    private final Supplier<Payloads> payloads;
    private final Supplier<FunctionLibraries> libraries;

    FunctionPayloads(Services services) {
        payloads = services.later(Payloads.class);
        libraries = services.later(FunctionLibraries.class);
    }

    void declare(CommandGroup commands) {
        commands.add("function|dump", 2, "")
                .noScript()
                .summary("Returns all libraries as one payload.")
                .runs(this::dump);
        commands.add("function|restore", -3, "payload [FLUSH | APPEND | REPLACE]")
                .write()
                .denyOom()
                .noScript()
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .summary("Adds the libraries of a payload: all of them, or none.")
                .runs(this::restore);
    }

    private void dump(Call call) {
        try {
            call.reply().bulk(payloads.get().dumpLibraries(libraries.get().sources()));
        } catch (IOException e) {
            throw ReplyError.of(e.getMessage());
        }
    }

    private void restore(Call call) {
        if (call.argCount() > 4) {
            throw ReplyError.subcommandSyntax(call);
        }
        FunctionLibraries.Policy policy = call.argCount() == 3
                ? FunctionLibraries.Policy.APPEND
                : call.options(3).accept(FunctionLibraries.Policy.class);
        if (policy == null) {
            throw ReplyError.of("Wrong restore policy given, value should be either FLUSH, APPEND or REPLACE.");
        }
        try {
            libraries.get().add(payloads.get().restoreLibraries(call.arg(2)), policy);
        } catch (IOException e) {
            throw ReplyError.of(e.getMessage());
        }
        call.countChanges(1);
        call.reply().ok();
    }
}
