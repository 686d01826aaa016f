package io.aeredis.ds.stream;

import io.aeredis.ds.bytes.Sds;

/** The id of an entry. Both parts are unsigned. */
public record StreamId(long millis, long sequence) implements Comparable<StreamId> {
    /** The greatest value of either part. */
    public static final long MAX_PART = -1;

    public static final StreamId MIN = new StreamId(0, 0);
    public static final StreamId MAX = new StreamId(MAX_PART, MAX_PART);

    /** Returns the following id, or null after the greatest. */
    public StreamId next() {
        return equals(MAX) ? null : new StreamId(sequence == MAX_PART ? millis + 1 : millis, sequence + 1);
    }

    /** Returns the preceding id, or null before the least. */
    public StreamId previous() {
        return equals(MIN) ? null : new StreamId(sequence == 0 ? millis - 1 : millis, sequence - 1);
    }

    public boolean isAfter(StreamId other) {
        return compareTo(other) > 0;
    }

    @Override
    public int compareTo(StreamId other) {
        return compareTo(other.millis, other.sequence);
    }

    int compareTo(long otherMillis, long otherSequence) {
        return millis == otherMillis
                ? Long.compareUnsigned(sequence, otherSequence)
                : Long.compareUnsigned(millis, otherMillis);
    }

    /** Appends the spelling, as in "1700000000000-3", and returns the text. */
    public Sds appendTo(Sds text) {
        return appendUnsigned(appendUnsigned(text, millis).appendByte('-'), sequence);
    }

    @Override
    public String toString() {
        return appendTo(new Sds()).toString();
    }

    private static Sds appendUnsigned(Sds text, long part) {
        return part >= 0 ? text.appendDecimal(part) : text.appendText(Long.toUnsignedString(part));
    }
}
