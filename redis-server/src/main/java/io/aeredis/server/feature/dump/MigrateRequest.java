package io.aeredis.server.feature.dump;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.command.Secrets;
import java.util.List;

/** The arguments of MIGRATE. The credentials are what follows AUTH, and empty if there is none to send. */
record MigrateRequest(
        MigrationLinks.Target target,
        long database,
        long timeoutMillis,
        boolean copies,
        boolean replaces,
        List<Slice> credentials,
        List<Slice> keys) {
    static final int SINGLE_KEY = 3;

    private static final int FIRST_OPTION = 6;
    static final Secrets CREDENTIALS =
            Secrets.after("AUTH", 1, FIRST_OPTION).and(Secrets.after("AUTH2", 2, FIRST_OPTION));
    private static final long DEFAULT_TIMEOUT_MILLIS = 1000;

    static MigrateRequest read(Call call) {
        boolean copies = false;
        boolean replaces = false;
        List<Slice> credentials = List.of();
        List<Slice> keys = List.of(call.arg(SINGLE_KEY));
        for (Options options = call.options(FIRST_OPTION); options.hasNext(); ) {
            if (options.accept("COPY")) {
                copies = true;
            } else if (options.accept("REPLACE")) {
                replaces = true;
            } else if (options.accept("AUTH")) {
                credentials = List.of(options.next());
            } else if (options.accept("AUTH2")) {
                credentials = List.of(options.next(), options.next());
            } else if (!options.accept("KEYS")) {
                throw ReplyError.syntax();
            } else if (call.arg(SINGLE_KEY).isEmpty()) {
                keys = call.args().copies(options.position(), call.argCount());
                break;
            } else {
                throw ReplyError.of("When using MIGRATE KEYS option, the key argument must be set to the empty string");
            }
        }
        long timeoutMillis = call.args().integer(5);
        return new MigrateRequest(
                new MigrationLinks.Target(call.arg(1).toString(), call.arg(2).toString()),
                call.args().integer(4),
                timeoutMillis > 0 ? timeoutMillis : DEFAULT_TIMEOUT_MILLIS,
                copies,
                replaces,
                credentials,
                keys);
    }

    /** Returns where the keys after KEYS start, or 0 without that option. A password may be spelled like it. */
    static int startOfKeys(Arguments arguments) {
        int at = FIRST_OPTION;
        while (at < arguments.count() && !arguments.get(at).is("KEYS")) {
            at += arguments.get(at).is("AUTH") ? 2 : arguments.get(at).is("AUTH2") ? 3 : 1;
        }
        return at < arguments.count() ? at + 1 : 0;
    }
}
