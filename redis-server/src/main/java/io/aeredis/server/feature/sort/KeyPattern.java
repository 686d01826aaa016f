package io.aeredis.server.feature.sort;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.hash.HashValue;
import io.aeredis.ds.string.StringValue;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.shared.LiveFields;

/**
 * Leads from an element to a value, for BY and GET.
 *
 * <pre>
 * #                the element itself
 * user:*:age       the string at the key that has the element in place of the first star
 * user:*-&gt;age      a field of the hash at such a key
 * </pre>
 */
final class KeyPattern {
    private static final String FIELD_MARK = "->";

    private final boolean isElement;
    private final boolean hasStar;
    private final Slice prefix;
    private final Slice suffix;
    /** Null if the pattern names strings. */
    private final Slice field;

    private final Sds key = new Sds();

    KeyPattern(Slice pattern) {
        String text = pattern.toString();
        int star = text.indexOf('*');
        int mark = text.indexOf(FIELD_MARK, star + 1);
        boolean hasField = mark >= 0 && mark + FIELD_MARK.length() < text.length();
        isElement = text.equals("#");
        hasStar = star >= 0;
        prefix = pattern.sub(0, Math.max(star, 0));
        suffix = pattern.sub(star + 1, hasField ? mark : text.length());
        field = hasField ? pattern.sub(mark + FIELD_MARK.length(), text.length()) : null;
    }

    static KeyPattern element() {
        return new KeyPattern(Slice.of("#"));
    }

    boolean hasStar() {
        return hasStar;
    }

    /** Returns the value, good until the next look-up, or null if it is missing or of another type. */
    Slice lookUp(Call call, Slice element) {
        if (!hasStar) {
            return isElement ? element : null;
        }
        key.set(prefix);
        key.append(element);
        key.append(suffix);
        Entry entry = call.database().read(key.view());
        Value value = entry == null ? null : entry.value();
        if (field != null) {
            return value instanceof HashValue hash ? LiveFields.get(call, hash, field) : null;
        }
        return value instanceof StringValue string ? string.bytes() : null;
    }
}
