package io.aeredis.server.feature.persistence;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LoadTarget;
import io.aeredis.persist.Persistence;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import io.aeredis.server.spi.Providers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;

/** Starts the server from the data in its folder, if any provider finds some. */
public final class PersistenceFeature implements Feature {
    @Override
    public String name() {
        return "persistence";
    }

    @Override
    public void install(FeatureContext context) {
        List<Persistence> providers = Providers.load(Persistence.class, Persistence::name, List.of());
        Path folder = context.folder().path();
        context.lifecycle().onStart(Lifecycle.Phase.LOAD, () -> {
            if (providers.isEmpty()) {
                context.log().notice("No persistence is installed: the data lives in memory only.");
            }
            providers.stream()
                    .filter(provider -> provider.hasData(folder))
                    .max(Comparator.comparingInt(Persistence::precedence))
                    .ifPresent(provider -> load(provider, folder, context));
        });
        Keyspace keyspace = context.keyspace();
        // Loading ends before the first client is served.
        context.info()
                .add(
                        "persistence",
                        fields -> fields.put("loading", 0).put("rdb_changes_since_last_save", keyspace.changeCount()));
    }

    private static void load(Persistence provider, Path folder, FeatureContext context) {
        Keyspace keyspace = context.keyspace();
        try {
            provider.load(folder, new LoadTarget() {
                @Override
                public Storage storage() {
                    return keyspace.storage();
                }

                @Override
                public void put(int database, Slice key, Entry draft) {
                    keyspace.database(database).put(key, draft);
                    keyspace.closeKeys();
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException("Fatal error loading the DB: " + e.getMessage(), e);
        }
        context.log().notice("DB loaded from disk by " + provider.name());
    }
}
