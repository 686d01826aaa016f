package io.aeredis.ds.pack;

import io.aeredis.ds.bytes.LittleEndian;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import java.util.Arrays;

/** Examines listpacks from outside, since {@link Listpack} trusts every byte. One check serves many in turn. */
public final class ListpackCheck {
    private static final int LAST_HEAD = Listpack.LONG_STRING + 4;

    private final BorrowedBytes bytes = new BorrowedBytes();
    private final Listpack listpack = new Listpack().wrap(bytes);
    private final Slice element = new Slice();
    private final Slice accepted = new Slice();
    private final Sds rewritten = new Sds();
    private int[] positions = new int[0];

    /**
     * Returns false if the bytes are no listpack. If they are one, but spell something otherwise than this package
     * does, such as an integer as a string, a rewritten copy is accepted in their place.
     */
    public boolean accept(Slice candidate) {
        bytes.wrap(candidate);
        if (candidate.length() < Listpack.EMPTY_BYTES
                || LittleEndian.getInt(candidate.array(), candidate.offset()) != candidate.length()
                || listpack.byteAt(listpack.end()) != Listpack.END) {
            return false;
        }
        boolean canonical = true;
        int count = 0;
        for (int at = Listpack.HEADER_BYTES; at != listpack.end(); count++) {
            int length = checkedContentLength(at);
            if (length < 0) {
                return false;
            }
            canonical &= isCanonical(at, length);
            at += length + Listpack.trailerBytes(length);
        }
        boolean counted = listpack.storedCount() == Math.min(count, Listpack.UNKNOWN_COUNT);
        if (!counted && listpack.storedCount() != Listpack.UNKNOWN_COUNT) {
            return false;
        }
        if (!canonical || !counted) {
            rewrite();
        }
        return true;
    }

    /** Returns a view for reading the listpack that was last accepted. */
    public Listpack listpack() {
        return listpack;
    }

    /** Returns the bytes of the listpack that was last accepted. */
    public Slice bytes() {
        return bytes.view(accepted);
    }

    /**
     * Tells whether two of the accepted elements are equal, looking at every {@code stride}th, which must divide their
     * number. The hash is not keyed, so this is for listpacks that are short enough to be searched from end to end.
     */
    public boolean hasDuplicates(int stride) {
        int bits = Integer.SIZE + 1 - Integer.numberOfLeadingZeros(listpack.size() / stride);
        int slots = 1 << bits;
        if (positions.length < slots) {
            positions = new int[slots];
        }
        Arrays.fill(positions, 0, slots, Listpack.NONE);
        for (int at = Listpack.HEADER_BYTES; at != listpack.end(); ) {
            // Equal elements have equal bytes, heads included, since all are canonical.
            element.wrap(bytes.array(), bytes.offset() + at, listpack.contentLength(at));
            int slot = (element.hashCode() * 0x9e3779b1) >>> (Integer.SIZE - bits);
            for (; positions[slot] != Listpack.NONE; slot = (slot + 1) & (slots - 1)) {
                if (element.contentEquals(bytes.array(), bytes.offset() + positions[slot], element.length())) {
                    return true;
                }
            }
            positions[slot] = at;
            for (int skipped = 0; skipped < stride; skipped++) {
                at = listpack.after(at);
            }
        }
        return false;
    }

    /** Returns the length of an element's head and data, or -1 if it overruns the end or has a wrong trailer. */
    private int checkedContentLength(int at) {
        int head = listpack.byteAt(at);
        int room = listpack.end() - at;
        if (head > LAST_HEAD || (head == Listpack.LONG_STRING && !hasLongLength(at, room))) {
            return -1;
        }
        int length = listpack.contentLength(at);
        int trailer = Listpack.trailerBytes(length);
        if (length > room - trailer) {
            return -1;
        }
        for (int i = 0; i < trailer; i++) {
            int part = (length >> (7 * (trailer - 1 - i))) & 0x7f;
            if (listpack.byteAt(at + length + i) != (i == 0 ? part : part | 0x80)) {
                return -1;
            }
        }
        return length;
    }

    private boolean hasLongLength(int at, int room) {
        return room > Integer.BYTES
                && Integer.toUnsignedLong(LittleEndian.getInt(bytes.array(), bytes.offset() + at + 1)) < room;
    }

    /** Tells whether an element has the shortest form that there is for it. */
    private boolean isCanonical(int at, int contentLength) {
        if (listpack.isInteger(at)) {
            return contentLength == 1 || contentLength == shortestLength(listpack.integer(at));
        }
        int length = listpack.get(at, element).length();
        return contentLength - length == Listpack.stringHeadBytes(length) && !Longs.isInteger(element);
    }

    private static int shortestLength(long value) {
        int bits = Long.SIZE + 1 - Long.numberOfLeadingZeros(value < 0 ? ~value : value);
        if (bits <= 13) {
            return value >= 0 && bits <= 8 ? 1 : 2;
        }
        return 1 + (bits <= Integer.SIZE ? (bits + 7) / 8 : Long.BYTES);
    }

    private void rewrite() {
        Listpack copy = new Listpack().initialize(rewritten.clear());
        for (int at = listpack.first(); at != Listpack.NONE; at = listpack.next(at)) {
            copy.append(listpack.get(at, element));
        }
        bytes.wrap(rewritten.view());
    }
}
