package io.aeredis.ds;

import static io.aeredis.ds.KeyRecord.ACCESS;
import static io.aeredis.ds.KeyRecord.BODY_LENGTH;
import static io.aeredis.ds.KeyRecord.ENCODING;
import static io.aeredis.ds.KeyRecord.EXPIRES;
import static io.aeredis.ds.KeyRecord.EXPIRING_FIELDS;
import static io.aeredis.ds.KeyRecord.EXTERNAL;
import static io.aeredis.ds.KeyRecord.LARGE;
import static io.aeredis.ds.KeyRecord.TYPE;

import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.store.PageStore;
import java.util.Arrays;

/**
 * A reusable view of one key's record: its name, expiry and value. A change may move the record, and this view follows;
 * another view of the same key does not, and must not be used afterwards.
 *
 * <p>A <em>draft</em> is a record that is in no table yet. Commands build a result in one and then store it.
 */
public final class Entry {
    public static final long NO_EXPIRY = -1;

    private static final Encoding[] ENCODINGS = Encoding.values();

    private final Storage storage;
    private final PageStore pages;
    private final Slice key = new Slice();
    private final Payload payload = new Payload();
    private Value[] views;

    /** The table that holds the record; null for a draft. */
    KeyTable table;

    long address;
    long hash;
    private long header;

    public Entry(Storage storage) {
        this.storage = storage;
        this.pages = storage.pages();
        this.views = new Value[storage.typeCount()];
    }

    public Storage storage() {
        return storage;
    }

    /** Tells whether this view points at a record. */
    public boolean exists() {
        return address != PageStore.NULL;
    }

    public boolean isDraft() {
        return exists() && table == null;
    }

    public boolean isSameRecord(Entry other) {
        return address == other.address;
    }

    /** Points at nothing. The record is not touched. */
    public void detach() {
        address = PageStore.NULL;
        table = null;
        key.clear();
        payload.pointAt(null, 0, 0);
    }

    public Slice key() {
        return key;
    }

    public ValueType type() {
        return storage.type(KeyRecord.get(header, TYPE));
    }

    public Value value() {
        int typeId = KeyRecord.get(header, TYPE);
        if (typeId >= views.length) {
            // A module has brought the type since this view was made.
            views = Arrays.copyOf(views, storage.typeCount());
        }
        if (views[typeId] == null) {
            views[typeId] = storage.type(typeId).newView(this);
        }
        return views[typeId];
    }

    public Encoding encoding() {
        return ENCODINGS[KeyRecord.get(header, ENCODING)];
    }

    public void setEncoding(Encoding encoding) {
        setHeader(KeyRecord.with(header, ENCODING, encoding.ordinal()));
    }

    /** Returns the 24 bits that record when, or how often, the key was used. */
    public int access() {
        return KeyRecord.get(header, ACCESS);
    }

    public void setAccess(int bits) {
        setHeader(KeyRecord.with(storedHeader(), ACCESS, bits));
    }

    /** Tells whether the running snapshot, if there is one, is done with this key. */
    public boolean isSaved() {
        return KeyRecord.get(header, KeyRecord.MARK) == storage.savedMark;
    }

    public void markSaved() {
        setHeader(KeyRecord.with(storedHeader(), KeyRecord.MARK, storage.savedMark));
    }

    public boolean hasExpiry() {
        return (header & EXPIRES) != 0;
    }

    /** Returns the time of expiry in epoch milliseconds, or {@link #NO_EXPIRY}. */
    public long expiresAt() {
        return hasExpiry()
                ? LittleEndian.getLong(pages.array(address), PageStore.offset(address) + KeyRecord.HEADER_BYTES)
                : NO_EXPIRY;
    }

    public void setExpiresAt(long epochMillis) {
        reshape(header, epochMillis, bodyLength());
    }

    /** Tells whether the value is a hash that may have fields with an expiry. */
    public boolean hasExpiringFields() {
        return (header & EXPIRING_FIELDS) != 0;
    }

    public void setHasExpiringFields(boolean has) {
        if (has != hasExpiringFields()) {
            reshape(header ^ EXPIRING_FIELDS, expiresAt(), bodyLength());
        }
    }

    /** Returns the bytes of a value that is not a {@link LargeValue}. */
    public ByteRegion payload() {
        return payload;
    }

    public boolean isLarge() {
        return (header & LARGE) != 0;
    }

    public LargeValue large() {
        return storage.largeValues.get(LittleEndian.getInt(key.array(), bodyOffset()));
    }

    /** Replaces the value, which is freed, by a large one. */
    public void setLarge(Encoding encoding, LargeValue value) {
        replaceBody(KeyRecord.with(header, ENCODING, encoding.ordinal()) | LARGE, expiresAt(), Integer.BYTES);
        LittleEndian.putInt(key.array(), bodyOffset(), storage.largeValues.add(value));
    }

    /** Replaces the value, which is freed, by bytes from elsewhere. */
    public void setPacked(Encoding encoding, Slice bytes) {
        reset(KeyRecord.with(header, ENCODING, encoding.ordinal()), expiresAt(), bytes.length());
        bytes.copyTo(payload.array(), payload.offset());
    }

    /** Returns the bytes that the key and its value take in the store. */
    public long memoryBytes() {
        long outside = isExternal() ? pages.capacity(externalAddress()) : 0;
        return pages.capacity(address) + (isLarge() ? large().memoryBytes() : outside);
    }

    /** Points at a new draft that holds an empty value. */
    public <V extends Value> V draft(Class<V> type) {
        return draft(new Slice(), type, NO_EXPIRY);
    }

    /** Points at a new draft that holds an empty value, and need not be copied to be stored under this name. */
    public <V extends Value> V draft(Slice name, Class<V> type, long expiresAt) {
        V value = draft(name, type, expiresAt, 0);
        value().initialize();
        return value;
    }

    /** Points at a new draft of its final size. The caller fills in the payload and sets the encoding. */
    public <V extends Value> V draft(Slice name, Class<V> type, long expiresAt, int payloadLength) {
        create(name, type, expiresAt, payloadLength);
        return type.cast(value());
    }

    /** Points at a new draft that holds a copy of another entry's value and expiry. */
    public void draftCopyOf(Entry source) {
        pages.requireRoom(source.memoryBytes());
        create(new Slice(), source.type().viewClass(), source.expiresAt(), 0);
        if (source.isLarge()) {
            setLarge(source.encoding(), source.large().copy());
        } else {
            setPacked(source.encoding(), source.payload.view(new Slice()));
        }
        setHasExpiringFields(source.hasExpiringFields());
    }

    /** Takes the record out of its table. It is a draft then, to be adopted or discarded. */
    public void unlink() {
        table.unlink(this);
    }

    /** Points at the draft of another entry, which points at nothing afterwards, and gives it a name. */
    public void takeOver(Entry draft, Slice name) {
        table = null;
        load(draft.address);
        draft.detach();
        rename(name);
    }

    /** Frees a draft. If {@code lazily}, a large value is left to the {@link Reclaimer}. */
    public void discard(boolean lazily) {
        releaseOutside(lazily);
        pages.free(address);
        detach();
    }

    /** Frees the value and makes room for another, whose bytes have any content. */
    public void reset(Class<? extends Value> type, long expiresAt, int payloadLength) {
        reset(KeyRecord.with(header & ~EXPIRING_FIELDS, TYPE, storage.typeId(type)), expiresAt, payloadLength);
    }

    void create(Slice name, Class<? extends Value> type, long expiresAt, int payloadLength) {
        boolean external = payloadLength > KeyRecord.MAX_INLINE_BYTES;
        long outside = external ? pages.allocate(payloadLength) : PageStore.NULL;
        long shape = KeyRecord.with(external ? EXTERNAL : 0, TYPE, storage.typeId(type));
        shape = KeyRecord.with(shape, BODY_LENGTH, external ? KeyRecord.EXTERNAL_BODY_BYTES : payloadLength);
        table = null;
        locate(allocateRecord(KeyRecord.with(shape, EXPIRES, expiresAt == NO_EXPIRY ? 0 : 1), expiresAt, name));
        if (external) {
            setExternal(outside, payloadLength);
        }
    }

    /** Gives a draft another name. */
    void rename(Slice name) {
        if (!name.equals(key)) {
            long renamed = allocateRecord(header, expiresAt(), name);
            Slice newKey = KeyRecord.keyOf(pages.array(renamed), PageStore.offset(renamed), new Slice());
            System.arraycopy(key.array(), bodyOffset(), newKey.array(), newKey.offset() + name.length(), bodyLength());
            pages.free(address);
            load(renamed);
        }
    }

    void load(long recordAddress) {
        locate(recordAddress);
        if (isExternal()) {
            long outside = externalAddress();
            int length = LittleEndian.getInt(key.array(), bodyOffset() + Long.BYTES);
            payload.pointAt(pages.array(outside), PageStore.offset(outside), length);
        }
    }

    /** Moves a value that has an allocation of its own, if its page is being emptied. */
    void relocatePayload() {
        if (isExternal() && pages.shouldMove(externalAddress())) {
            setExternal(pages.relocate(externalAddress()), payload.length());
        }
    }

    private void locate(long recordAddress) {
        address = recordAddress;
        byte[] array = pages.array(recordAddress);
        header = LittleEndian.getLong(array, PageStore.offset(recordAddress));
        KeyRecord.keyOf(array, PageStore.offset(recordAddress), key);
        payload.pointAt(array, bodyOffset(), bodyLength());
    }

    private long allocateRecord(long shape, long expiresAt, Slice name) {
        long newHeader = KeyRecord.withKeyLength(shape, name.length());
        int keyStart = KeyRecord.keyStart(newHeader);
        long record = pages.allocate(keyStart + name.length() + KeyRecord.get(newHeader, BODY_LENGTH));
        KeyRecord.putPrefix(pages.array(record), PageStore.offset(record), newHeader, expiresAt, name.length());
        name.copyTo(pages.array(record), PageStore.offset(record) + keyStart);
        return record;
    }

    private void reset(long newHeader, long expiresAt, int payloadLength) {
        if (payloadLength <= KeyRecord.MAX_INLINE_BYTES) {
            replaceBody(newHeader & ~(LARGE | EXTERNAL), expiresAt, payloadLength);
        } else if (isExternal() && pages.fits(externalAddress(), payloadLength)) {
            reshape(newHeader, expiresAt, KeyRecord.EXTERNAL_BODY_BYTES);
            setExternal(externalAddress(), payloadLength);
        } else {
            long outside = pages.allocate(payloadLength);
            replaceBody((newHeader & ~LARGE) | EXTERNAL, expiresAt, KeyRecord.EXTERNAL_BODY_BYTES);
            setExternal(outside, payloadLength);
        }
    }

    /** Frees what the body refers to. The caller fills the new body, whose kind the new header's flags give. */
    private void replaceBody(long newHeader, long expiresAt, int newBodyLength) {
        releaseOutside(storage.freesReplacedLazily());
        reshape(newHeader & ~(LARGE | EXTERNAL), expiresAt, newBodyLength);
        setHeader(header | ((newHeader & LARGE) != 0 ? LARGE : newHeader & EXTERNAL));
    }

    private void releaseOutside(boolean lazily) {
        if (isExternal()) {
            pages.free(externalAddress());
            setHeader(header & ~EXTERNAL);
        } else if (isLarge()) {
            LargeValue value = storage.largeValues.remove(LittleEndian.getInt(key.array(), bodyOffset()));
            setHeader(header & ~LARGE);
            if (lazily) {
                storage.reclaimer().releaseLater(value);
            } else {
                Reclaimer.releaseNow(value);
            }
        }
    }

    /** Gives the record a new header, expiry and body length, in place if it fits. The key and the body are kept. */
    private void reshape(long shape, long expiresAt, int newBodyLength) {
        long oldHeader = header;
        long newHeader = KeyRecord.with(shape, EXPIRES, expiresAt == NO_EXPIRY ? 0 : 1);
        newHeader = KeyRecord.with(newHeader, BODY_LENGTH, newBodyLength);
        int keyStart = KeyRecord.keyStart(newHeader);
        int size = keyStart + key.length() + newBodyLength;
        long oldAddress = address;
        boolean sameShape = ((oldHeader ^ newHeader) & (EXPIRES | EXPIRING_FIELDS | BODY_LENGTH)) == 0;
        long target = sameShape || pages.fits(oldAddress, size) ? oldAddress : pages.allocate(size);
        if (target != oldAddress || keyStart != KeyRecord.keyStart(header)) {
            int kept = key.length() + Math.min(bodyLength(), newBodyLength);
            System.arraycopy(key.array(), key.offset(), pages.array(target), PageStore.offset(target) + keyStart, kept);
        }
        KeyRecord.putPrefix(pages.array(target), PageStore.offset(target), newHeader, expiresAt, key.length());
        load(target);
        if (table != null && !sameShape) {
            table.reshaped(this, oldAddress, (oldHeader & EXPIRES) != 0, (oldHeader & EXPIRING_FIELDS) != 0);
        }
        if (target != oldAddress) {
            pages.free(oldAddress);
        }
    }

    private void resizePayload(int newLength) {
        if (isExternal()) {
            // It stays outside even when it shrinks, so that a length near the threshold does not move it to and fro.
            setExternal(pages.reallocate(externalAddress(), newLength, payload.length()), newLength);
        } else if (newLength <= KeyRecord.MAX_INLINE_BYTES) {
            reshape(header, expiresAt(), newLength);
        } else {
            long outside = pages.allocate(newLength);
            System.arraycopy(key.array(), bodyOffset(), pages.array(outside), PageStore.offset(outside), bodyLength());
            replaceBody(header | EXTERNAL, expiresAt(), KeyRecord.EXTERNAL_BODY_BYTES);
            setExternal(outside, newLength);
        }
    }

    private void setExternal(long outside, int length) {
        LittleEndian.putLong(key.array(), bodyOffset(), outside);
        LittleEndian.putInt(key.array(), bodyOffset() + Long.BYTES, length);
        payload.pointAt(pages.array(outside), PageStore.offset(outside), length);
    }

    private boolean isExternal() {
        return (header & EXTERNAL) != 0;
    }

    private long externalAddress() {
        return LittleEndian.getLong(key.array(), bodyOffset());
    }

    private int bodyOffset() {
        return key.offset() + key.length();
    }

    private int bodyLength() {
        return KeyRecord.get(header, BODY_LENGTH);
    }

    /**
     * The mark and the access bits are the two things that a snapshot's view and a reader's may change side by side.
     */
    private long storedHeader() {
        return LittleEndian.getLong(key.array(), PageStore.offset(address));
    }

    private void setHeader(long newHeader) {
        header = newHeader;
        LittleEndian.putLong(key.array(), PageStore.offset(address), newHeader);
    }

    private final class Payload extends ByteRegion {
        void pointAt(byte[] newArray, int newOffset, int newLength) {
            array = newArray;
            offset = newOffset;
            length = newLength;
        }

        @Override
        public void resize(int newLength) {
            if (newLength != length) {
                resizePayload(newLength);
            }
        }
    }
}
