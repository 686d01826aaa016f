package io.aeredis.persist.rdb;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.stream.EntryWords;
import io.aeredis.ds.stream.StreamId;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.persist.Chunk;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RoundTripTest extends RdbTestBase {
    private static final int[][] SIZES_AND_WORD_LENGTHS = {
        {1, 12}, {1, 300}, {9, 60}, {90, 60}, {30, 5000}, {1200, 40}, {8, 200_000}
    };

    @ParameterizedTest
    @CsvSource({"9, true", "10, false", "11, true", "12, false", "12, true"})
    void payloadsKeepEveryValueAndEncoding(int version, boolean compresses) throws IOException {
        Samples samples = new Samples(new Random(version + (compresses ? 100 : 0)), storage, version == 12);
        Set<Encoding> seen = new HashSet<>();
        for (Entry entry : drafts(samples, 2)) {
            byte[] payload = format.dump(entry, new SnapshotFormat.Options(version, compresses, true, false));
            assertEquals(version, payload[payload.length - 10]);
            Entry copy = new Entry(storage);
            format.restore(
                    Slice.of(new Bytes().raw("0102").raw(payload).toArray()).sub(2, 2 + payload.length), copy);
            assertEquals(Contents.of(entry, version), Contents.of(copy, version));
            if (version >= 11
                    && !entry.isLarge()
                    && !entry.hasExpiringFields()
                    && entry.encoding() != Encoding.LISTPACKEX) {
                assertEquals(entry.encoding(), copy.encoding());
            }
            seen.add(copy.encoding());
            copy.discard(false);
            entry.discard(false);
        }
        assertTrue(seen.containsAll(EnumSet.range(Encoding.HASHTABLE, Encoding.STREAM)), seen.toString());
    }

    /** Between the steps of one value, it is read, and another is encoded into a chunk that is written later. */
    @ParameterizedTest
    @CsvSource({"9, false", "10, true", "11, false", "12, true"})
    void filesKeepEveryKeyWhileValuesAreEncodedInTurns(int version, boolean compresses) throws IOException {
        storage.setLimit(Limit.LIST_COMPRESS_DEPTH, 1);
        storage.setLimit(Limit.LIST_PACKED_THRESHOLD, 100_000);
        Random random = new Random(version);
        Deque<Entry> entries = new ArrayDeque<>(drafts(new Samples(random, storage, version == 12), 2));
        List<Slice> libraries = version == 9 ? List.of() : List.of(Slice.of("ab".repeat(40_000)), Slice.of("#!lua"));
        SnapshotEncoder encoder = format.newEncoder(
                new SnapshotFormat.Options(version, compresses, true, true), Map.of("ctime", "5"), libraries);
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        SnapshotEncoder.Output output = encoder.open(file);
        Map<String, String> expected = new TreeMap<>();
        while (!entries.isEmpty()) {
            Entry entry = entries.removeFirst();
            entry.setExpiresAt(random.nextBoolean() ? Entry.NO_EXPIRY : random.nextLong(Long.MAX_VALUE));
            Chunk chunk = new Chunk();
            Chunk aside = new Chunk();
            SnapshotEncoder.Remainder rest = encoder.encode(70, entry, chunk);
            for (boolean more = rest != null; more; more = rest.encodeMore(chunk)) {
                output.write(chunk);
                chunk.clear();
                if (!entries.isEmpty() && random.nextInt(4) == 0) {
                    expected.put("70:" + entry.key(), Contents.of(entry, version));
                    Entry other = entries.removeLast();
                    int database = random.nextInt(2);
                    encodeWhole(encoder, database, other, aside);
                    expected.put(database + ":" + other.key(), Contents.of(other, version));
                    other.discard(false);
                }
            }
            output.write(chunk);
            output.write(aside);
            expected.put("70:" + entry.key(), Contents.of(entry, version));
            entry.discard(false);
        }
        output.finish();

        Loaded loaded = load(file.toByteArray(), version);
        assertEquals(expected, loaded.keys);
        assertEquals(libraries, loaded.libraries);
        assertEquals(file.size(), loaded.end);
        for (int i = 1; i < loaded.offsets.size(); i++) {
            assertTrue(loaded.offsets.get(i) - loaded.offsets.get(i - 1) < 300_000);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {9, 12})
    void noStepWritesMuchMoreThanAChunk(int version) throws IOException {
        Samples samples = new Samples(new Random(3), storage, version == 12);
        SnapshotEncoder encoder =
                format.newEncoder(new SnapshotFormat.Options(version, true, true, true), Map.of(), List.of());
        for (Class<? extends Value> type : Samples.TYPES) {
            for (Entry entry : List.of(
                    samples.draft(Slice.of("k".repeat(200_000)), type, 20, 500_000),
                    samples.draft(Slice.of("k"), type, 7000, 90))) {
                Chunk chunk = new Chunk();
                SnapshotEncoder.Remainder rest = encoder.encode(0, entry, chunk);
                assertTrue(chunk.bytes().length() <= Chunk.FULL_BYTES);
                for (boolean more = rest != null; more; ) {
                    chunk.clear();
                    more = rest.encodeMore(chunk);
                    assertTrue(chunk.bytes().length() < 3 * Chunk.FULL_BYTES, type.getName());
                }
                entry.discard(false);
            }
        }
    }

    @Test
    void aLongStringIsCompressedOnlyWhenAsked() throws IOException {
        Entry entry = new Entry(storage);
        entry.draft(StringValue.class).edit(1_000_000);
        assertTrue(format.dump(entry, DEFAULTS).length < 20_000);
        assertEquals(1_000_016, format.dump(entry, new SnapshotFormat.Options(0, false, true, false)).length);
        entry.discard(false);
    }

    @Test
    void expiringFieldsAndFunctionsNeedTheirVersions() throws IOException {
        Entry entry = new Entry(storage);
        HashValue hash = entry.draft(Slice.of("h"), HashValue.class, Entry.NO_EXPIRY);
        hash.put(Slice.of("f"), Slice.of("v"), false);
        assertArrayEquals(Bytes.hex("10").string(Bytes.listpack("f", "v")).asPayload(11), format.dump(entry, DEFAULTS));
        hash.setExpiresAt(Slice.of("f"), 5000);
        assertArrayEquals(
                Bytes.hex("18").fixed(5000).raw("01 01").strings("f", "v").asPayload(12), format.dump(entry, DEFAULTS));

        SnapshotFormat.Options old = new SnapshotFormat.Options(9, true, true, true);
        assertEquals(
                "hash 'h' has fields that expire, which RDB version 9 cannot hold; that takes version 12",
                assertThrows(IOException.class, () -> format.dump(entry, old)).getMessage());
        hash.setExpiresAt(Slice.of("f"), Entry.NO_EXPIRY);
        assertArrayEquals(Bytes.hex("04 01").strings("f", "v").asPayload(9), format.dump(entry, old));
        entry.discard(false);

        SnapshotEncoder encoder = format.newEncoder(old, Map.of(), List.of(Slice.of("#!lua")));
        assertThrows(IOException.class, () -> encoder.open(OutputStream.nullOutputStream()));
    }

    @Test
    void aFileWithoutChecksumEndsInZeros() throws IOException {
        ByteArrayOutputStream file = new ByteArrayOutputStream();
        format.newEncoder(new SnapshotFormat.Options(0, true, false, true), Map.of("a", "300"), List.of())
                .open(file)
                .finish();
        assertArrayEquals(Bytes.file(12).raw("fa 0161 c12c01 ff").fixed(0).toArray(), file.toByteArray());
    }

    /** Deleting the last entries allows the last id to be set back, below ids that are still in the node. */
    @Test
    void aStreamKeepsEntriesThatFollowHigherDeletedOnes() throws IOException {
        Entry entry = new Entry(storage);
        StreamValue stream = entry.draft(StreamValue.class);
        EntryWords words = Samples.words(Slice.of("f"), Slice.of("v"));
        stream.append(new StreamId(1, 0), words);
        stream.append(new StreamId(9, 0), words);
        stream.delete(new StreamId(9, 0));
        stream.setHistory(new StreamId(1, 0), 1, StreamId.MIN);
        stream.append(new StreamId(2, 0), words);
        byte[] payload = format.dump(entry, DEFAULTS);
        entry.discard(false);
        format.restore(Slice.of(payload), entry);
        assertNotNull(((StreamValue) entry.value()).find(new StreamId(2, 0)));
        entry.discard(false);
    }

    private static List<Entry> drafts(Samples samples, int rounds) {
        List<Entry> entries = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            for (Class<? extends Value> type : Samples.TYPES) {
                for (int[] shape : SIZES_AND_WORD_LENGTHS) {
                    int number = entries.size();
                    Slice key = Slice.of(number + "k".repeat(number % 13 == 0 ? 40_000 : number % 3 * 150));
                    entries.add(samples.draft(key, type, type == StringValue.class ? 1 : shape[0], shape[1]));
                }
            }
        }
        return entries;
    }
}
