package io.aeredis.server.feature.sort;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandBuilder;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Permissions;
import io.aeredis.server.spi.Services;
import java.util.List;
import java.util.function.Consumer;

/** SORT and SORT_RO. */
public final class SortFeature implements Feature {
    private static final KeyEvent SORTSTORE = EventClass.LIST.event("sortstore");
    private static final String SYNTAX =
            "key [BY pattern] [LIMIT offset count] [GET pattern [GET pattern ...]] [ASC | DESC] [ALPHA]";

    @Override
    public String name() {
        return "sort";
    }

    @Override
    public void install(FeatureContext context) {
        CommandGroup commands = context.commands(
                "generic", AclCategory.SET, AclCategory.SORTEDSET, AclCategory.LIST, AclCategory.DANGEROUS);
        add(commands, "sort", SYNTAX + " [STORE destination]")
                .write()
                .denyOom()
                .keysFoundBy(SortRequest::findDestination, OW, UPDATE)
                .summary("Sorts a list, set or sorted set, and returns or stores the result.")
                .runs(call -> run(call, permitted(call, new SortRequest(call, true), context.services())));
        add(commands, "sort_ro", SYNTAX)
                .readOnly()
                .summary("Sorts a list, set or sorted set, and returns the result.")
                .runs(call -> run(call, permitted(call, new SortRequest(call, false), context.services())));
    }

    /** The second key specification stands for the keys of BY and GET, which the arguments alone do not give. */
    private static CommandBuilder add(CommandGroup commands, String name, String syntax) {
        return commands.add(name, -2, syntax).key(1, RO, ACCESS).keysFoundBy((arguments, keys) -> {}, RO, ACCESS);
    }

    /** A pattern may lead to any key. */
    private static SortRequest permitted(Call call, SortRequest request, Services services) {
        if (request.patternOption != null && call.keyspace().isClustered()) {
            throw ReplyError.of(request.patternOption + " option of SORT denied in Cluster mode.");
        }
        if (request.patternOption != null
                && !services.get(Permissions.class).allowsWithAnyKeyRead(call.client(), call.command(), call.args())) {
            throw ReplyError.of(request.patternOption + " option of SORT denied due to insufficient ACL permissions.");
        }
        return request;
    }

    private static void run(Call call, SortRequest request) {
        Entry source = call.database().read(call.arg(1));
        List<Slice> elements = source == null ? List.of() : new Sorter(call, request).select(source.value());
        long count = (long) elements.size() * request.results.size();
        if (!request.stores()) {
            call.reply().array(count);
            forEachResult(call, request, elements, call.reply()::bulk);
            return;
        }
        ListValue stored = call.keyspace().draft(ListValue.class);
        Slice empty = new Slice();
        forEachResult(call, request, elements, result -> stored.push(End.RIGHT, result == null ? empty : result));
        call.store(request.destination, stored, SORTSTORE);
        if (count > 1) {
            // Storing counted as one change; Redis counts each element.
            call.countChanges(count - 1);
        }
        call.reply().integer(count);
    }

    /** A result is null where a pattern leads to nothing. */
    private static void forEachResult(Call call, SortRequest request, List<Slice> elements, Consumer<Slice> taker) {
        // A client that is past its output limit needs no more of a reply, but what is stored must be whole.
        for (int i = 0;
                i < elements.size() && (request.stores() || !call.reply().isOverflowed());
                i++) {
            for (KeyPattern pattern : request.results) {
                taker.accept(pattern.lookUp(call, elements.get(i)));
            }
        }
    }
}
