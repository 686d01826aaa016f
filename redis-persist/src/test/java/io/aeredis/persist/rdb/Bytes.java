package io.aeredis.persist.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;

/** Builds files and payloads by hand, without the writer. */
final class Bytes {
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    static Bytes hex(String digits) {
        return new Bytes().raw(digits);
    }

    static Bytes file(int version) {
        return new Bytes().raw(String.format("REDIS%04d", version).getBytes(ISO_8859_1));
    }

    /** Takes strings and numbers. */
    static byte[] listpack(Object... elements) {
        Sds bytes = new Sds();
        Listpack listpack = new Listpack().initialize(bytes);
        for (Object element : elements) {
            listpack.append(Slice.of(element.toString()));
        }
        return bytes.view().toByteArray();
    }

    Bytes raw(String hexDigits) {
        return raw(HexFormat.of().parseHex(hexDigits.replace(" ", "")));
    }

    Bytes raw(byte[] bytes) {
        out.writeBytes(bytes);
        return this;
    }

    Bytes fixed(long value) {
        return raw(ByteBuffer.allocate(8)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putLong(value)
                .array());
    }

    Bytes string(byte[] bytes) {
        if (bytes.length < 64) {
            out.write(bytes.length);
        } else {
            raw("80").raw(ByteBuffer.allocate(4).putInt(bytes.length).array());
        }
        return raw(bytes);
    }

    Bytes string(Bytes bytes) {
        return string(bytes.toArray());
    }

    Bytes strings(String... texts) {
        for (String text : texts) {
            string(text.getBytes(ISO_8859_1));
        }
        return this;
    }

    byte[] toArray() {
        return out.toByteArray();
    }

    byte[] withChecksum() {
        return new Bytes()
                .raw(toArray())
                .fixed(Crc64.update(0, toArray(), 0, out.size()))
                .toArray();
    }

    byte[] asPayload(int version) {
        return new Bytes().raw(toArray()).raw(new byte[] {(byte) version, 0}).withChecksum();
    }
}
