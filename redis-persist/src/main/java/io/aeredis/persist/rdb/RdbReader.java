package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.LoadTarget;
import java.io.IOException;

/** Reads the items of one file into a target. */
final class RdbReader {
    private final RdbInput in;
    private final LoadTarget target;
    private final Entry draft;
    private final ValueReader values;
    private int database;

    // These hold for the next key only.
    private long expiresAt = Entry.NO_EXPIRY;
    private long idleSeconds = LoadTarget.UNKNOWN;
    private int frequency = LoadTarget.UNKNOWN;

    RdbReader(RdbInput in, LoadTarget target) {
        this.in = in;
        this.target = target;
        this.draft = new Entry(target.storage());
        this.values = new ValueReader(in, draft);
    }

    void read() throws IOException {
        int version = readVersion();
        for (int code = in.unsignedByte(); code != Opcode.END; code = in.unsignedByte()) {
            readItem(code);
        }
        if (version >= Version.CHECKSUMS) {
            long actual = in.checksum();
            long stated = in.fixed(Long.BYTES);
            if (stated != 0 && stated != actual) {
                throw new IOException(
                        String.format("wrong RDB checksum (CRC error): %016x is stated, not %016x", stated, actual));
            }
        }
        target.progress(in.offset());
    }

    private int readVersion() throws IOException {
        String header = in.raw(Version.MAGIC.length() + Version.DIGITS).toString();
        if (header.matches("VALKEY\\d+")) {
            throw new IOException("can't handle Valkey's own RDB format, " + header);
        }
        if (!header.matches(Version.MAGIC + "\\d+")) {
            throw new IOException("wrong signature: this is not an RDB file");
        }
        int version = Integer.parseInt(header.substring(Version.MAGIC.length()));
        if (!Version.isReadable(version)) {
            throw new IOException("can't handle RDB format version " + version + ", only " + Version.OLDEST + " to "
                    + Version.EXPIRING_FIELDS);
        }
        return version;
    }

    private void readItem(int code) throws IOException {
        switch (code) {
            case Opcode.SELECT -> database = readDatabase();
            case Opcode.EXPIRY_SECONDS -> expiresAt = in.fixed(Integer.BYTES) * 1000;
            case Opcode.EXPIRY_MILLIS -> expiresAt = in.fixed(Long.BYTES);
            case Opcode.IDLE_SECONDS -> idleSeconds = Math.max(in.number(), LoadTarget.UNKNOWN);
            case Opcode.FREQUENCY -> frequency = in.unsignedByte();
            case Opcode.TABLE_SIZES -> skipNumbers(2);
            case Opcode.SLOT_INFO -> skipNumbers(3);
            case Opcode.FACT -> target.fact(in.name().toString(), in.string());
            case Opcode.FUNCTION -> target.library(in.string());
            case Opcode.FUNCTION_PRERELEASE ->
                throw new IOException("can't handle functions from a release candidate of Redis 7.0");
            case Opcode.MODULE_FACT -> throw ModuleValues.refusal(in.number());
            default -> readKey(Layout.of(code));
        }
    }

    private void readKey(Layout layout) throws IOException {
        Slice key = in.key();
        if (values.read(layout, key, expiresAt)) {
            target.put(database, key, draft, idleSeconds, frequency);
        }
        frequency = LoadTarget.UNKNOWN;
        expiresAt = Entry.NO_EXPIRY;
        idleSeconds = LoadTarget.UNKNOWN;
    }

    private int readDatabase() throws IOException {
        long number = in.number();
        if (number < 0 || number > Integer.MAX_VALUE) {
            throw new IOException("there can be no database " + Long.toUnsignedString(number));
        }
        return (int) number;
    }

    private void skipNumbers(int count) throws IOException {
        for (int i = 0; i < count; i++) {
            in.number();
        }
    }
}
