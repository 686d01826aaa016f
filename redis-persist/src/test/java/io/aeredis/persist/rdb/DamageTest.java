package io.aeredis.persist.rdb;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.MemberValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.set.SetValue;
import io.aeredis.ds.stream.ConsumerGroup;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.persist.SnapshotFormat;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Random damage behind a good checksum must give an error, or a value that works like any other. */
class DamageTest extends RdbTestBase {
    private static final int[] TELLING_BYTES = {
        0, 1, 2, 0x3f, 0x40, 0x7f, 0x80, 0x81, 0xc0, 0xc3, 0xe0, 0xf0, 0xf4, 0xfe, 0xff
    };

    /** A large allocation is a page of its own, and would show beyond the pages that all sizes share. */
    private static final long MAX_RESERVED_BYTES = 16 << 20;

    @ParameterizedTest
    @CsvSource({"1, 9, 128", "2, 11, 128", "3, 12, 128", "4, 12, 3"})
    void damagedPayloads(long seed, int version, int maxPacked) throws IOException {
        Random random = new Random(seed);
        List<byte[]> values = values(random, version);
        storage.setLimit(Limit.HASH_MAX_LISTPACK_ENTRIES, maxPacked);
        storage.setLimit(Limit.SET_MAX_LISTPACK_ENTRIES, maxPacked);
        storage.setLimit(Limit.ZSET_MAX_LISTPACK_ENTRIES, maxPacked);
        Entry draft = new Entry(storage);
        int accepted = 0;
        int rounds = 5000;
        for (int round = 0; round < rounds; round++) {
            byte[] payload = new Bytes()
                    .raw(damage(values.get(round % values.size()), random))
                    .asPayload(version);
            if (restores(payload, draft)) {
                assertTrue(storage.reservedBytes() < MAX_RESERVED_BYTES);
                use(draft);
                accepted++;
            }
            assertEquals(0, storage.usedBytes());
        }
        assertTrue(accepted > rounds / 20 && accepted < rounds / 2, "accepted " + accepted);
    }

    @Test
    void damagedFiles() throws IOException {
        Random random = new Random(5);
        List<byte[]> values = values(random, 12);
        int accepted = 0;
        for (int round = 0; round < 1500; round++) {
            Bytes file = Bytes.file(12).raw("fa 0161 c001 f5 0161 fe 01 fb 0303");
            for (int key = 0; key < 3; key++) {
                byte[] value = values.get(random.nextInt(values.size()));
                file.raw("fc")
                        .fixed(round)
                        .raw(Arrays.copyOf(value, 1))
                        .strings("k" + key)
                        .raw(Arrays.copyOfRange(value, 1, value.length));
            }
            try {
                load(
                        new Bytes()
                                .raw(damage(file.raw("ff").toArray(), random))
                                .fixed(0)
                                .toArray(),
                        12);
                accepted++;
            } catch (IOException e) {
                assertTrue(e.getMessage().contains("dump.rdb, at offset "), e.getMessage());
            }
            assertEquals(0, storage.usedBytes());
        }
        assertTrue(accepted > 50 && accepted < 1000, "accepted " + accepted);
    }

    @Test
    void aValueThatIsCutShortAnywhereIsRefused() throws IOException {
        for (byte[] value : values(new Random(6), 12)) {
            for (int length = 0; length < value.length; length++) {
                assertFalse(
                        restores(new Bytes().raw(Arrays.copyOf(value, length)).asPayload(12), new Entry(storage)));
            }
        }
    }

    private boolean restores(byte[] payload, Entry draft) {
        try {
            format.restore(Slice.of(payload), draft);
            return true;
        } catch (IOException e) {
            assertTrue(e.getMessage().startsWith("Bad data format"), e.getMessage());
            assertFalse(draft.exists());
            return false;
        }
    }

    /** Writes the value and reads it back, and then takes it apart, finding every element by name or from the end. */
    private void use(Entry entry) throws IOException {
        Entry copy = new Entry(storage);
        format.restore(Slice.of(format.dump(entry, DEFAULTS)), copy);
        assertEquals(Contents.of(entry), Contents.of(copy));
        copy.discard(false);
        Value value = entry.value();
        if (value instanceof MemberValue members) {
            List<Slice> names = new ArrayList<>();
            members.forEachMember(name -> names.add(name.copy()));
            names.forEach(name -> assertTrue(remove(members, name)));
            assertEquals(0, members.size());
        } else if (value instanceof ListValue list) {
            while (list.size() > 0) {
                assertEquals(1, list.remove(list.peek(End.RIGHT).copy(), End.RIGHT, 1));
            }
        } else if (value instanceof StreamValue stream) {
            while (stream.length() > 0) {
                assertTrue(stream.delete(stream.topId()));
            }
            for (ConsumerGroup group : stream.groups()) {
                List.copyOf(group.consumers()).forEach(group::removeConsumer);
                assertEquals(0, group.pendingIds().size());
            }
        }
        entry.discard(false);
    }

    private static boolean remove(MemberValue value, Slice name) {
        if (value instanceof SortedSetValue set) {
            return set.rank(name) == 0 && set.remove(name);
        }
        return value instanceof SetValue set ? set.remove(name) : ((HashValue) value).remove(name);
    }

    /** Returns small values with their types, of every layout but those of modules. */
    private List<byte[]> values(Random random, int version) throws IOException {
        storage.setLimit(Limit.STREAM_NODE_MAX_ENTRIES, 3);
        Samples samples = new Samples(random, storage, version == 12);
        List<byte[]> values = new ArrayList<>();
        for (int i = 0; i < 60; i++) {
            Entry entry =
                    samples.draft(new Slice(), Samples.TYPES.get(i % 6), 1 + random.nextInt(7), i % 5 == 0 ? 200 : 9);
            byte[] payload = format.dump(entry, new SnapshotFormat.Options(version, i % 7 == 0, true, true));
            values.add(Arrays.copyOf(payload, payload.length - 10));
            entry.discard(false);
        }
        Bytes pairs = LayoutsTest.ziplist("0161", "f2", "4002 6263", "c00010", "fe80", "03316539");
        for (String head : List.of("0a", "0c", "0d", "0e 01")) {
            values.add(Bytes.hex(head).string(pairs).toArray());
        }
        values.add(Bytes.hex("09")
                .string(Bytes.hex("02 0161 0102620000 0163 0000 ff"))
                .toArray());
        values.add(Bytes.hex("03 02 0161 03312e35 0162 fe").toArray());
        values.add(Bytes.hex("19")
                .fixed(5)
                .string(Bytes.listpack("a", 1, 5, "b", 2, 0))
                .toArray());
        return values;
    }

    private static byte[] damage(byte[] original, Random random) {
        Sds bytes = new Sds();
        bytes.set(Slice.of(original));
        for (int hits = 1 + random.nextInt(2); hits > 0; hits--) {
            int at = random.nextInt(bytes.length());
            byte[] array = bytes.array();
            switch (random.nextInt(6)) {
                case 0 -> array[at] ^= (byte) (1 << random.nextInt(8));
                case 1 -> array[at] += (byte) (random.nextBoolean() ? 1 : -1);
                case 2 -> array[at] = (byte) TELLING_BYTES[random.nextInt(TELLING_BYTES.length)];
                case 3 -> array[0] = (byte) random.nextInt(26);
                case 4 -> bytes.splice(at, random.nextInt(2), random.nextInt(1, 3) - (at > 0 ? 1 : 0));
                default -> System.arraycopy(array, random.nextInt(at + 1), array, at, Math.min(4, bytes.length() - at));
            }
        }
        return bytes.view().toByteArray();
    }
}
