package io.aeredis.server.feature.persistence;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.string.StringValue;
import io.aeredis.persist.LoadTarget;
import io.aeredis.persist.Persistence;
import io.aeredis.server.StartupException;
import io.aeredis.server.TestServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

public class PersistenceFeatureTest {
    /** A format for this test alone: one file, whose content becomes one key. */
    public static final class OneKey implements Persistence {
        @Override
        public String name() {
            return "one-key";
        }

        @Override
        public int precedence() {
            return 0;
        }

        @Override
        public boolean hasData(Path folder) {
            return Files.exists(folder.resolve("one-key"));
        }

        @Override
        public void load(Path folder, LoadTarget target) throws IOException {
            StringValue value = new Entry(target.storage()).draft(StringValue.class);
            value.set(Slice.of(Files.readAllBytes(folder.resolve("one-key"))));
            target.put(0, Slice.of("loaded"), value.entry());
        }
    }

    @TempDir
    Path folder;

    @Test
    void dataIsLoadedBeforeTheFirstClient() throws IOException {
        Files.writeString(folder.resolve("one-key"), "content");
        try (TestServer server = new TestServer("dir", folder.toString())) {
            server.connect().expect("GET loaded", "content");
        }
    }

    @Test
    void aFailedLoadStopsTheStart() throws IOException {
        Files.createDirectory(folder.resolve("one-key"));
        StartupException failure = assertThrows(StartupException.class, () -> new TestServer("dir", folder.toString()));
        assertTrue(failure.getMessage().startsWith("Fatal error loading the DB: "));
    }
}
