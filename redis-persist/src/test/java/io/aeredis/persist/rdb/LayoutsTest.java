package io.aeredis.persist.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.bytes.Slice;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Values built by hand: the layouts that are never written here, and each kind of damage. */
class LayoutsTest extends RdbTestBase {
    private static final String ID_5_0 = "0000000000000005 0000000000000000";
    private static final String ID_6_0 = "0000000000000006 0000000000000000";

    @Test
    void theChecksumHasItsPublishedCheckValue() {
        byte[] digits = "x123456789".getBytes(ISO_8859_1);
        assertEquals(0xe9c6d914c4b8d9caL, Crc64.update(0, digits, 1, 9));
        assertEquals(0xe9c6d914c4b8d9caL, Crc64.update(Crc64.update(0, digits, 1, 4), digits, 5, 5));
    }

    @Test
    void aFooterMustBeWholeAndKnown() {
        byte[] flipped = Bytes.hex("00 0161").asPayload(11);
        flipped[2]++;
        for (byte[] payload : List.of(
                flipped,
                new byte[9],
                Bytes.hex("00 0161").asPayload(13),
                Bytes.hex("00 0161 0b00").fixed(0).toArray())) {
            assertEquals(
                    "DUMP payload version or checksum are wrong",
                    assertThrows(IOException.class, () -> format.restore(Slice.of(payload), new Entry(storage)))
                            .getMessage());
        }
    }

    @Test
    void strings() throws IOException {
        assertEquals("int string[-2]", restored(Bytes.hex("00 c0 fe")));
        assertEquals("int string[-32768]", restored(Bytes.hex("00 c1 0080")));
        assertEquals("int string[2147483647]", restored(Bytes.hex("00 c2 ffffff7f")));
        assertEquals("embstr string[a]", restored(Bytes.hex("00 81 0000000000000001 61")));
        assertEquals("raw string[" + "a".repeat(50) + "]", restored(Bytes.hex("00 c3 05 32 0061 e02800")));
        assertRefused("a compressed string is damaged", Bytes.hex("00 c3 05 33 0061 e02800"));
        assertRefused("a compressed string claims more bytes than it can hold", Bytes.hex("00 c3 02 8040000000 0061"));
        assertRefused("unexpected end: a length of 1073741824 with only 1 bytes left", Bytes.hex("00 8040000000 61"));
        assertRefused("more bytes follow the value", Bytes.hex("00 0161 00"));
        assertRefused("unknown type of value 8", Bytes.hex("08 00"));
        assertRefused("unexpected end", new Bytes());
    }

    @Test
    void ziplists() throws IOException {
        Bytes everyHead = ziplist(
                "0161",
                "4002 6263",
                "8000000001 64",
                "f1",
                "fd",
                "fe80",
                "c00080",
                "f0000080",
                "d000000080",
                "e00000000000000080");
        String elements = "a, bc, d, 0, 12, -128, -32768, -8388608, -2147483648, -9223372036854775808";
        assertEquals("listpack list[" + elements + "]", restored(Bytes.hex("0a").string(everyHead)));
        assertEquals(
                "quicklist list[" + elements + ", 1]",
                restored(Bytes.hex("0e 03").string(everyHead).string(ziplist()).string(ziplist("f2"))));
        assertEquals("listpack hash[a=1]", restored(Bytes.hex("0d").string(ziplist("0161", "0131"))));
        assertEquals(
                "listpack zset[b=-1.5, a=2.0]",
                restored(Bytes.hex("0c").string(ziplist("0162", "042d312e35", "0161", "f3"))));
        assertEquals(
                "listpack list[1, 2]",
                restored(Bytes.hex("0a").string(Bytes.hex("13000000 0c000000 ffff 00f2 fe02000000f3 ff"))));
        for (String damaged : List.of(
                "0d000000 0a000000 0200 00f2 ff",
                "0d000000 0b000000 0100 00f2 ff",
                "0d000000 0a000000 0100 01f2 ff",
                "0e000000 0a000000 0100 00f2 ff",
                "0d000000 0a000000 0100 0005 ff",
                "0d000000 0a000000 0100 00c1 ff")) {
            assertRefused("a ziplist is damaged", Bytes.hex("0a").string(Bytes.hex(damaged)));
        }
    }

    @Test
    void zipmaps() throws IOException {
        assertEquals(
                "listpack hash[a=b, c=]",
                restored(Bytes.hex("09").string(Bytes.hex("02 0161 0102620000 0163 0000 ff"))));
        Bytes wide = Bytes.hex("fe 0161 fe2c010000 00" + "78".repeat(300) + "ff");
        assertEquals(
                "hashtable hash[a=" + "x".repeat(300) + "]",
                restored(Bytes.hex("09").string(wide)));
        assertRefused("a zipmap is damaged", Bytes.hex("09").string(Bytes.hex("02 0161 010062 ff")));
        assertRefused("a zipmap is damaged", Bytes.hex("09").string(Bytes.hex("01 0161 ff")));
    }

    @Test
    void spelledScores() throws IOException {
        assertEquals(
                "listpack zset[c=-Infinity, a=1.5, b=Infinity]",
                restored(Bytes.hex("03 03 0161 03312e35 0162 fe 0163 ff")));
        assertRefused("a score is not a number", Bytes.hex("03 01 0161 fd"));
        assertRefused("a score is not a number", Bytes.hex("05 01 0161").fixed(Double.doubleToLongBits(Double.NaN)));
        assertRefused("a score is not a number", packed("11", "a", "x"));
    }

    @Test
    void expiringFields() throws IOException {
        String expected = "listpackex hash[a=1@5000, b=2]";
        assertEquals(
                expected,
                restored(Bytes.hex("16 02 5388").strings("a", "1").raw("00").strings("b", "2")));
        assertEquals(expected, restored(packed("17", "a", 1, 5000, "b", 2, 0)));
        assertEquals(
                expected,
                restored(Bytes.hex("18")
                        .fixed(4998)
                        .raw("02 03")
                        .strings("a", "1")
                        .raw("00")
                        .strings("b", "2")));
        assertEquals(expected, restored(Bytes.hex("19").fixed(5000).string(Bytes.listpack("a", 1, 5000, "b", 2, 0))));
        assertRefused("the expiry of a field is out of range", packed("17", "a", 1, -1));
        assertRefused("the expiry of a field is not a number", packed("17", "a", 1, "x"));
    }

    @Test
    void thresholdsChooseTheEncoding() throws IOException {
        for (int limit = 2; limit >= 1; limit--) {
            for (Limit entries : List.of(
                    Limit.SET_MAX_INTSET_ENTRIES,
                    Limit.SET_MAX_LISTPACK_ENTRIES,
                    Limit.HASH_MAX_LISTPACK_ENTRIES,
                    Limit.ZSET_MAX_LISTPACK_ENTRIES,
                    Limit.LIST_MAX_LISTPACK_SIZE)) {
                storage.setLimit(entries, limit);
            }
            boolean fits = limit == 2;
            assertEquals(
                    (fits ? "intset" : "hashtable") + " set[-1, 2]",
                    restored(Bytes.hex("0b 0c 02000000 02000000 ffff 0200")));
            assertEquals((fits ? "listpack" : "hashtable") + " set[a, b]", restored(packed("14", "a", "b")));
            assertEquals(
                    (fits ? "listpack" : "hashtable") + " set[a, b]",
                    restored(Bytes.hex("02 02").strings("a", "b")));
            assertEquals((fits ? "listpack" : "hashtable") + " hash[a=1, b=1]", restored(packed("10", "a", 1, "b", 1)));
            assertEquals(
                    (fits ? "listpackex" : "hashtable") + " hash[a=1@7, b=1]",
                    restored(packed("17", "a", 1, 7, "b", 1, 0)));
            assertEquals(
                    (fits ? "listpack" : "skiplist") + " zset[a=1.0, b=1.0]", restored(packed("11", "a", 1, "b", 1)));
            assertEquals((fits ? "listpack" : "quicklist") + " list[a, b]", restored(packed("12 01 02", "a", "b")));
            assertThrows(IOException.class, () -> restored(packed("14", "a", "a")));
            assertThrows(IOException.class, () -> restored(packed("10", 7, 1, 7, 2)));
            assertThrows(IOException.class, () -> restored(packed("11", "a", 1, "a", 2)));
        }
    }

    @Test
    void packedValuesAreCheckedInFull() {
        assertRefused("an intset is damaged", Bytes.hex("0b 0c 02000000 02000000 0200 0200"));
        assertRefused("an intset is damaged", Bytes.hex("0b 0a 02000000 02000000 0200"));
        assertRefused("a sorted set is out of order", packed("11", "a", 2, "b", 1));
        assertRefused("a sorted set is out of order", packed("11", "b", 1, "a", 1));
        assertRefused("a listpack ends in the middle of a member", packed("10", "a"));
        assertRefused("the value is empty", packed("14"));
        assertRefused("a list node is empty", Bytes.hex("12 01 01 00"));
        for (String damaged : List.of(
                "09000000 0200 0101 ff",
                "09000000 0100 0102 ff",
                "0a000000 0100 0101 ff",
                "09000000 0100 8501 ff",
                "09000000 0100 f501 ff",
                "09000000 0100 0101 fe",
                "0d000000 0100 f0fbffffff00 ff")) {
            assertRefused("a listpack is damaged", Bytes.hex("14").string(Bytes.hex(damaged)));
        }
    }

    @Test
    void scoresThatAreCloseAreComparedExactly() throws IOException {
        assertEquals(
                "listpack zset[b=0.3, a=0.30000000000000004]",
                restored(packed("11", "b", "0.3", "a", "0.30000000000000004")));
        assertEquals("listpack zset[a=0.3, b=0.3]", restored(packed("11", "a", "0.3", "b", "0.29999999999999999")));
        assertRefused("a sorted set is out of order", packed("11", "b", "0.29999999999999999", "a", "0.3"));
        assertRefused("a sorted set is out of order", packed("11", "a", "-0.3", "b", "-0.30000000000000004"));
        for (String text : List.of("", "-", ".", "1.2.3", "nan", "9".repeat(400))) {
            assertRefused("a score is not a number", packed("11", "a", text));
        }
    }

    @Test
    void otherSpellingsOfAnElementAreRewritten() throws IOException {
        Entry draft = new Entry(storage);
        // 7 as a string, 8 in two bytes, "a" with a wide length, and an unknown count.
        format.restore(
                Slice.of(Bytes.hex("14")
                        .string(Bytes.hex("12000000 ffff 813702 f1080003 e0016103 ff"))
                        .asPayload(11)),
                draft);
        assertArrayEquals(
                Bytes.listpack(7, 8, "a"), draft.payload().view(new Slice()).toByteArray());
        draft.discard(false);
        assertRefused(
                "a listpack has a duplicate member", Bytes.hex("14").string(Bytes.hex("0c000000 0200 813702 0701 ff")));
    }

    @Test
    void theFirstStreamLayoutGetsItsCountersEstimated() throws IOException {
        assertEquals(
                "stream stream[5-0 f v, from 5-0 to 5-0 added 1 deleted 0-0, g at 5-0 read 1, 5-0"
                        + " to c@70 x2, c [5-0] seen 80 active 80]",
                restored(
                        groupWithPendingEntry().raw("01").strings("c").fixed(80).raw("01" + ID_5_0)));
    }

    @Test
    void streamsAreCheckedInFull() {
        String badNode = "a stream has a node that is damaged or out of order";
        assertRefused(badNode, stream(2, 0, 1, "f", 0, 2, 0, 0, "v", 4));
        assertRefused(badNode, stream(1, 0, 1, "f", 0, 2, 0, 0, "v", 5));
        assertRefused(badNode, stream(1, 0, 1, "f", 0, 2, -1, 0, "v", 4));
        assertRefused(badNode, stream(1, 0, 1, "f", 0, 0, 0, 0, 9, "v", 4));
        assertRefused(badNode, stream(2, 0, 1, "f", 0, 2, 0, 1, "v", 4, 2, 0, 1, "v", 4));
        assertRefused(
                "a stream has a length that differs from the number of its entries",
                oneEntry().raw("02 0500 00"));
        assertRefused("a stream has an entry beyond its last id", oneEntry().raw("01 0400 00"));
        assertRefused(
                "a stream has a pending entry without a consumer",
                groupWithPendingEntry().raw("00"));
        String badOwner = "a stream has a consumer's entry that is not pending, or is owned twice";
        assertRefused(badOwner, groupWithPendingEntry().raw("01 0163").fixed(0).raw("01" + ID_6_0));
        assertRefused(
                badOwner,
                groupWithPendingEntry()
                        .raw("02 0163")
                        .fixed(0)
                        .raw("01" + ID_5_0 + "0164")
                        .fixed(0)
                        .raw("01" + ID_5_0));
    }

    private static Bytes packed(String head, Object... elements) {
        return Bytes.hex(head).string(Bytes.listpack(elements));
    }

    private static Bytes stream(Object... cells) {
        return packed("0f 01 10" + ID_5_0, cells);
    }

    private static Bytes oneEntry() {
        return stream(1, 0, 1, "f", 0, 2, 0, 0, "v", 4);
    }

    private static Bytes groupWithPendingEntry() {
        return oneEntry()
                .raw("01 0500 01")
                .strings("g")
                .raw("0500 01" + ID_5_0)
                .fixed(70)
                .raw("02");
    }

    /** Takes the head and data of each element, in hex. */
    static Bytes ziplist(String... elements) {
        Bytes body = new Bytes();
        int previous = 0;
        for (String element : elements) {
            body.raw(new byte[] {(byte) previous}).raw(element);
            previous = 1 + Bytes.hex(element).toArray().length;
        }
        int end = 10 + body.toArray().length;
        ByteBuffer header = ByteBuffer.allocate(10).order(ByteOrder.LITTLE_ENDIAN);
        header.putInt(end + 1).putInt(end - previous).putShort((short) elements.length);
        return new Bytes().raw(header.array()).raw(body.toArray()).raw("ff");
    }
}
