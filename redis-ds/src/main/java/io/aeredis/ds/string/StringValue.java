package io.aeredis.ds.string;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Longs;
import java.util.Arrays;

/**
 * A byte string. It is always stored as its bytes; the encoding only notes what Redis would have made of them, and
 * whether they are known to spell an integer.
 */
public final class StringValue extends Value {
    private static final int MAX_EMBEDDED_LENGTH = 44;

    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "string";
        }

        @Override
        public Class<StringValue> viewClass() {
            return StringValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new StringValue(entry);
        }
    }

    private final Slice view = new Slice();

    private StringValue(Entry entry) {
        super(entry);
    }

    public int length() {
        return entry.payload().length();
    }

    /** Returns the content, good until the next change. */
    public Slice bytes() {
        return entry.payload().view(view);
    }

    /** Replaces the content by bytes from elsewhere. */
    public void set(Slice content) {
        entry.payload().set(content);
        entry.setEncoding(Longs.isInteger(content) ? Encoding.INT : textEncoding());
    }

    /** Replaces the content, which counts as text even if it spells an integer. */
    public void setText(Slice content) {
        entry.payload().set(content);
        entry.setEncoding(textEncoding());
    }

    public void set(long number) {
        entry.payload().set(view.wrapDecimal(number));
        entry.setEncoding(Encoding.INT);
    }

    /** Returns the content for changing in place, after padding it with zeros to at least the given length. */
    public ByteRegion edit(int minLength) {
        ByteRegion content = entry.payload();
        int oldLength = content.length();
        if (minLength > oldLength) {
            content.resize(minLength);
            Arrays.fill(content.array(), content.offset() + oldLength, content.offset() + minLength, (byte) 0);
        }
        entry.setEncoding(Encoding.RAW);
        return content;
    }

    @Override
    public boolean shouldVanish() {
        return false;
    }

    @Override
    protected void initialize() {
        entry.setEncoding(Encoding.RAW);
    }

    private Encoding textEncoding() {
        return length() <= MAX_EMBEDDED_LENGTH ? Encoding.EMBSTR : Encoding.RAW;
    }
}
