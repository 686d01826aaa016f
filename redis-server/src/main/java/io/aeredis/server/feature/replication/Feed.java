package io.aeredis.server.feature.replication;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.client.Client;
import io.aeredis.server.command.Effects;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Persistence;
import java.util.List;
import java.util.function.Supplier;

/** Turns a master's effects into its stream. */
final class Feed implements Effects.Sink {
    private final Slice ping = Slice.of(LinkText.encode(List.of("ping")));
    private final Slice ackRequest = Slice.of(LinkText.encode(List.of("REPLCONF", "GETACK", "*")));
    private final History history;
    private final Dispatcher dispatcher;
    private final Keyspace keyspace;
    private final Supplier<Persistence> persistence;
    private final Slice[] selections;
    private boolean listening;

    Feed(FeatureContext context, History history, Supplier<Persistence> persistence) {
        this.history = history;
        this.persistence = persistence;
        dispatcher = context.dispatcher();
        keyspace = context.keyspace();
        selections = new Slice[keyspace.databases().size()];
    }

    /** Follows a change of role or of the backlog. With only a log, effects are merely counted, for WAITAOF. */
    void refresh() {
        boolean wanted = !keyspace.isReplica()
                && (history.backlog() != null || persistence.get().isLogWanted());
        if (wanted && !listening) {
            dispatcher.effects().addSink(Effects.Target.REPLICAS, this);
        } else if (!wanted) {
            dispatcher.effects().removeSink(this);
        }
        listening = wanted;
    }

    @Override
    public void accept(int database, Slice command) {
        if (history.backlog() == null) {
            history.advanceTo(history.offset() + 1);
        } else {
            if (database >= 0 && database != history.database()) {
                append(selection(database));
                history.select(database);
            }
            append(command);
        }
        Client client = dispatcher.currentClient();
        if (client != null) {
            client.setWriteOffset(history.offset());
        }
    }

    /** Tells, once, whether the stream may lack a change. */
    boolean takeLoss() {
        return dispatcher.effects().takeLoss(Effects.Target.REPLICAS);
    }

    void ping() {
        inject(ping);
    }

    /** Asks all replicas to tell their offsets now. */
    void requestAcks() {
        inject(ackRequest);
    }

    private void inject(Slice command) {
        if (listening && history.backlog() != null) {
            try {
                append(command);
            } catch (OutOfMemoryError e) {
                dispatcher.effects().noteLoss(Effects.Target.REPLICAS);
            }
        }
    }

    private void append(Slice bytes) {
        Backlog backlog = history.backlog();
        backlog.append(bytes.array(), bytes.offset(), bytes.length());
        history.advanceTo(backlog.end());
    }

    private Slice selection(int database) {
        if (selections[database] == null) {
            selections[database] = Slice.of(LinkText.encode(List.of("SELECT", Integer.toString(database))));
        }
        return selections[database];
    }
}
