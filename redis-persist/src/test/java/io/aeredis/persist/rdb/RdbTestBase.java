package io.aeredis.persist.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.LoadTarget;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives a test a storage, and checks afterwards that every byte of it has come back. */
abstract class RdbTestBase {
    static final SnapshotFormat.Options DEFAULTS = new SnapshotFormat.Options(0, true, true, false);

    final RdbFormat format = new RdbFormat();
    final Storage storage = new Storage(ServiceLoader.load(ValueType.class), new SplittableRandom(1));

    @TempDir
    Path folder;

    @AfterEach
    void nothingLeaks() {
        assertEquals(0, storage.usedBytes());
    }

    /** Returns the encoding and the contents of a value that has no footer yet. */
    String restored(Bytes value) throws IOException {
        Entry draft = new Entry(storage);
        format.restore(Slice.of(value.asPayload(6)), draft);
        String text = draft.encoding().label() + " " + Contents.of(draft);
        draft.discard(false);
        return text;
    }

    void assertRefused(String cause, Bytes value) {
        assertEquals(
                "Bad data format: " + cause,
                assertThrows(IOException.class, () -> restored(value)).getMessage());
    }

    Path write(byte[] bytes) throws IOException {
        return Files.write(folder.resolve("dump.rdb"), bytes);
    }

    Loaded load(byte[] file, int version) throws IOException {
        Loaded loaded = new Loaded(version);
        loaded.end = format.read(write(file), loaded);
        return loaded;
    }

    static void encodeWhole(SnapshotEncoder encoder, int database, Entry entry, Chunk chunk) throws IOException {
        SnapshotEncoder.Remainder rest = encoder.encode(database, entry, chunk);
        boolean more = rest != null;
        while (more) {
            more = rest.encodeMore(chunk);
        }
    }

    /** Keeps what a file holds as text, under "database:key". */
    final class Loaded implements LoadTarget {
        final Map<String, String> keys = new TreeMap<>();
        /** The idle seconds and the frequency of each key, as "5/-1". */
        final List<String> usage = new ArrayList<>();

        final List<Slice> libraries = new ArrayList<>();
        final List<Long> offsets = new ArrayList<>(List.of(0L));
        private final int version;
        long end;

        Loaded(int version) {
            this.version = version;
        }

        @Override
        public Storage storage() {
            return storage;
        }

        @Override
        public void put(int database, Slice key, Entry draft, long idle, int frequency) throws IOException {
            assertEquals(key, draft.key());
            String contents = Contents.of(draft, version);
            draft.discard(false);
            usage.add(idle + "/" + frequency);
            if (keys.put(database + ":" + key, contents) != null) {
                throw new IOException("duplicate key");
            }
        }

        @Override
        public void library(Slice source) {
            libraries.add(source.copy());
        }

        @Override
        public void progress(long offset) {
            offsets.add(offset);
        }
    }
}
